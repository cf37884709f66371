//! Which `rustc` is taken, and what happens if it is of no use or changes behind a shim.

use crate::support::{Folder, Ran, SLC, run};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;
use std::{env, fs};

/// Stands for two compilers, of which each refuses the other's libraries, as real ones do.
/// `$CLAIMED` answers `-vV`, and `$REAL` compiles.
const SHIM: &str = r#"#!/bin/sh
if [ "$1" = -vV ]; then echo "rustc 1.999.0 ($CLAIMED)"; exit; fi
for arg; do
    case $arg in
    sl_runtime=*) grep -qx "$(cksum < "${arg#*=}")" "built-by-$REAL" ||
        { echo "error[E0514]: found crate compiled by an incompatible rustc" >&2; exit 1; } ;;
    --crate-name=*) echo "$REAL:${arg#*=}" >> log ;;
    */product) product=$arg ;;
    esac
done
rustc "$@" -Copt-level=0 -Cmetadata="$REAL" && cksum < "$product" >> "built-by-$REAL"
"#;

fn with_rustc(script: &str) -> Folder {
    let folder = Folder::with(&[("main.sl", "1 print")]);
    folder.write_script("shim", script);
    folder
}

fn slc(folder: &Folder, subcommand: &str) -> Command {
    let mut command = folder.command(SLC, &[subcommand, "main.sl"]);
    command.env("RUSTC", "./shim").env("SLC_CACHE_DIR", "cache");
    command
}

/// Who compiled what, for a program that prints `number`.
fn compilations(folder: &Folder, subcommand: &str, number: u32, shim: [&str; 2]) -> String {
    folder.write("main.sl", format!("{number} print"));
    folder.write("log", "");
    let output = run(slc(folder, subcommand).envs(["CLAIMED", "REAL"].into_iter().zip(shim))).ok();
    assert!(subcommand == "build" || output == format!("{number}\n"), "{output}");
    folder.read("log").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn each_compiler_behind_a_shim_has_entries_of_its_own() {
    let folder = with_rustc(SHIM);
    assert_eq!(compilations(&folder, "run", 1, ["a", "a"]), "a:sl_runtime a:program");
    for file in folder.files("cache/slc-builds").iter().filter(|it| it.starts_with("lib")) {
        fs::remove_file(folder.path("cache/slc-builds").join(file)).unwrap();
    }
    assert_eq!(compilations(&folder, "run", 2, ["b", "b"]), "b:sl_runtime b:program");
    assert_eq!(compilations(&folder, "run", 3, ["a", "a"]), "a:program a:sl_runtime a:program");
    assert_eq!(compilations(&folder, "run", 3, ["b", "b"]), "");
    assert_eq!(compilations(&folder, "build", 3, ["b", "b"]), "b:program");
}

#[test]
fn a_library_under_the_key_of_another_compiler_is_built_again() {
    let folder = with_rustc(SHIM);
    assert_eq!(compilations(&folder, "run", 1, ["a", "b"]), "b:sl_runtime b:program");
    assert_eq!(compilations(&folder, "run", 2, ["a", "a"]), "a:program a:sl_runtime a:program");
    assert_eq!(compilations(&folder, "run", 3, ["a", "a"]), "a:program");
}

#[test]
fn a_rustc_that_cannot_be_run_is_passed_over() {
    let folder = Folder::with(&[("main.sl", "1 print"), ("first/rustc", "")]);
    let run_with =
        |path| run(folder.command(SLC, &["run", "main.sl"]).env_remove("RUSTC").env("PATH", path));
    assert_eq!(run_with(format!("first:{}", env::var("PATH").unwrap())).ok(), "1\n");
    run_with("first".into()).ends(1, &["can't run `first/rustc`", "Permission denied"]);
}

#[test]
fn what_pins_a_useless_toolchain_is_named() {
    for answer in ["echo 'toolchain is not installed' >&2; exit 1", "echo rustc 1.70.0"] {
        let folder = with_rustc(&format!("#!/bin/sh\n{answer}\n"));
        let unpinned = || run(slc(&folder, "run").env_remove("RUSTUP_TOOLCHAIN"));
        unpinned().ends(1, &["or set RUSTC"]);
        folder.write("rust-toolchain.toml", "toolchain.channel = '1.70'");
        let ran = unpinned().ends(1, &["rust-toolchain.toml` pins"]);
        assert!(!ran.stderr.contains("install Rust"), "{}", ran.stderr);
        run(slc(&folder, "run").env("RUSTUP_TOOLCHAIN", "1.70"))
            .ends(1, &["`RUSTUP_TOOLCHAIN` pins"]);
    }
}

#[test]
fn a_cache_whose_path_rustc_cannot_take_is_done_without() {
    let (folder, name) = (with_rustc(SHIM), OsStr::from_bytes(b"caf\xE9"));
    let mut command = slc(&folder, "run");
    let ran: Ran = run(command.env("SLC_CACHE_DIR", name));
    assert_eq!(ran.ends(0, &["warning", "isn't UTF-8"]).stdout, "1\n");
    run(command.env("TMPDIR", name)).ends(1, &["isn't UTF-8", "SLC_CACHE_DIR"]);
}
