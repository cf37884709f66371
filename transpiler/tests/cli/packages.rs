//! The three ways into cargo, each in a package outside this workspace.

use crate::support::{Folder, Ran, files_below, repository, run};
use std::fs;
use std::path::Path;

/// Runs cargo in a subfolder. The target folder is trybuild's, so the compiler is built there once.
pub fn cargo(folder: &Folder, package: &str, args: &[&str]) -> Ran {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild");
    let mut command = folder.command(env!("CARGO"), &[&["--offline"], args].concat());
    command.current_dir(folder.path(package)).env("CARGO_TARGET_DIR", target);
    run(command.env("CARGO_INCREMENTAL", "0").env("RUSTDOCFLAGS", "-Dwarnings"))
}

/// A copy of an example, with the versions of other crates that this workspace has locked.
fn example(name: &str) -> Folder {
    let (folder, original) = (Folder::with(&[]), repository().join("examples/cargo").join(name));
    let is_source = |file: &&String| !file.starts_with("target/") && !file.starts_with("roman/");
    for file in files_below(&original).iter().filter(is_source) {
        let text = fs::read_to_string(original.join(file)).unwrap();
        folder.write(
            file,
            text.replace("../../..", &repository().display().to_string().replace('\\', "/")),
        );
    }
    folder.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());
    folder
}

fn passes_clippy_in_each_edition(folder: &Folder) {
    for (from, to) in [("2024", "2018"), ("2018", "2021"), ("2021", "2024")] {
        let manifest = folder.read("Cargo.toml");
        folder.write(
            "Cargo.toml",
            manifest.replace(&format!("edition = \"{from}"), &format!("edition = \"{to}")),
        );
        cargo(folder, "", &["clippy", "--all-targets", "--", "-Dwarnings"]).ok();
    }
}

#[test]
fn the_macro_example() {
    let folder = example("inline-macro");
    let wanted = "hammer: 12.50 EUR\nnail: 4.50 EUR\ntotal: 17.00 EUR, of which the dearest line is 12.50 EUR\n";
    assert_eq!(cargo(&folder, "", &["run"]).ok(), wanted);
    assert!(cargo(&folder, "", &["test"]).ok().contains("1 passed"));
    passes_clippy_in_each_edition(&folder);

    let main = "sl_macro::include_sl!(\"src/a.sl\");\nfn main() { print!(\"1 \"); run(); println!(\"3\"); }";
    folder.write("src/main.rs", main);
    folder.write("src/a.sl", "::b use text emit");
    for text in ["two", "too"] {
        folder.write("src/b.sl", format!("\"{text} \" ::text const ::text ::b export"));
        assert_eq!(cargo(&folder, "", &["run"]).ok(), format!("1 {text} 3\n"));
    }
    folder.write("src/b.sl", "\n(--) { dup } ::f fn");
    cargo(&folder, "", &["run"]).ends(101, &["--> src/b.sl:2:8"]);
}

#[test]
fn the_rules_example() {
    let folder = example("rules");
    let wanted = "order 1: accepted
order 2: refused: bob.example.com is no address
order 3: refused: piano is no product, it needs a second look
order 4: a rule failed: division by zero, at src/rules.sl:27:38
order 5: refused: HALF is no coupon
";
    let ran = cargo(&folder, "", &["run", "--quiet"]);
    assert_eq!(ran.stderr, "");
    assert_eq!(ran.ok(), wanted);
    cargo(&folder, "", &["clippy", "--", "-Dwarnings"]).ok();
}

#[test]
fn a_generated_crate_has_serde_if_it_needs_it_and_can_be_packaged() {
    let folder = Folder::with(&[(
        "note.sl",
        "#[derive(serde::Serialize)] (String --) { text: } ::Note struct",
    )]);
    folder.slc(&["crate", "note.sl", "--lib", "-o", "note"]).ok();
    folder.write("note/Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());
    cargo(&folder, "note", &["check"]).ok();
    folder.write("plain.sl", "1 print");
    folder.slc(&["crate", "plain.sl", "-o", "plain"]).ok();
    // A target folder that has packaged this version before would verify against that.
    cargo(&folder, "plain", &["package", "--workspace", "--target-dir", "target"]).ok();
}

#[test]
fn tokens_without_positions_never_get_a_guessed_sign() {
    let folder = example("inline-macro");
    folder.write(
        "Cargo.toml",
        folder.read("Cargo.toml").replace("inline-macro", "unplaced")
            + "relay = { path = \"relay\" }\n",
    );
    folder.write(
        "relay/Cargo.toml",
        "package = { name = \"relay\", edition = \"2024\" }\nlib.proc-macro = true",
    );
    let relay = "#[proc_macro]
        pub fn relay(text: proc_macro::TokenStream) -> proc_macro::TokenStream {
            format!(\"sl_macro::sl! {{ {} }}\", text.to_string().trim_matches('\"')).parse().unwrap()
        }";
    folder.write("relay/src/lib.rs", relay);
    let program = |code: &str| {
        folder.write("src/main.rs", format!("fn main() {{ relay::relay!({code:?}) }}"))
    };
    program(
        "#allow always_true (T T --) { x: y: } ::Duo<T> struct \
         (Array<T:Orderable> -- Array<T>) { sort } ::tidy fn \
         1:u8 2 Duo ::y get Option::Some print [2 1] tidy 1 +. print 1 2 < print",
    );
    assert_eq!(cargo(&folder, "", &["run"]).ok(), "Option::Some(2)\n[2 3]\ntrue\n");
    program("9 3 -5 print drop drop");
    cargo(&folder, "", &["run"]).ends(101, &["can't tell whether this `-` touches"]);
}

#[test]
fn the_build_script_example() {
    let folder = example("build-script");
    let wanted = "median: Some(14.0)\nthree-day means: [14.0, 14.0, 12.0, 11.0, 14.0]\n";
    assert_eq!(cargo(&folder, "", &["run"]).ok(), wanted);
    assert!(!cargo(&folder, "", &["build"]).stderr.contains("Compiling build-script"));
    assert!(cargo(&folder, "", &["test"]).ok().contains("1 passed"));
    assert!(!cargo(&folder, "", &["tree"]).ok().contains("clap"));
    passes_clippy_in_each_edition(&folder);

    // A new file with the same name as another, and then a change in a module that it uses.
    let include = "include!(concat!(env!(\"OUT_DIR\"), \"/src/sl/more/stats.rs\"));";
    folder.write("src/main.rs", format!("{include}\nfn main() {{ run() }}"));
    folder.write("src/sl/more/stats.sl", "#fast\n::part use n print");
    for number in [1, 2] {
        folder.write("src/sl/more/part.sl", format!("{number} ::n const ::n ::part export"));
        let ran = cargo(&folder, "", &["run"]).ends(0, &["unknown directive"]);
        assert_eq!(ran.stdout, format!("{number}\n"));
    }

    folder.write("src/sl/more/stats.sl", "dup");
    for _ in 0..2 {
        cargo(&folder, "", &["build"]).ends(101, &["--> src/sl/more/stats.sl:1:1"]);
    }
    // Even a script that ignores the error leaves nothing old to include.
    folder.write("build.rs", "fn main() { _ = sl_transpiler::build(\"src/sl\"); }");
    cargo(&folder, "", &["build"]).ends(101, &["couldn't read"]);
    folder.write("src/sl/more/stats.sl", "1 print");
    cargo(&folder, "", &["build"]).ok();
    fs::remove_file(folder.path("src/sl/more/stats.sl")).unwrap();
    cargo(&folder, "", &["build"]).ends(101, &["couldn't read"]);
}

#[test]
fn a_build_script_for_the_whole_package_does_not_watch_a_target_folder() {
    let folder = example("build-script");
    folder.write("Cargo.toml", folder.read("Cargo.toml").replace("build-script", "whole-package"));
    folder.write("build.rs", "fn main() { sl_transpiler::build(\".\").unwrap() }");
    // The real one is shared, so these stand for it.
    folder.write("target/debug/.cargo-lock", "");
    folder.write("tools/out/.rustc_info.json", "");
    folder.write("tools/out/package/broken.sl", "dup");
    cargo(&folder, "", &["check"]).ok();
    folder.write("target/debug/product", "");
    folder.write("tools/out/product", "");
    assert!(!cargo(&folder, "", &["check"]).stderr.contains("Compiling whole-package"));

    folder.write("new.sl", "1 print");
    let include = "include!(concat!(env!(\"OUT_DIR\"), \"/new.rs\"));";
    folder.write("src/main.rs", format!("{include}\nfn main() {{ run() }}"));
    cargo(&folder, "", &["check"]).ok();
    folder.write("src/sl/later.sl", "dup");
    cargo(&folder, "", &["check"]).ends(101, &["later.sl:1:1"]);
}

#[test]
fn the_generated_crate_example() {
    let folder = example("generated-crate");
    folder.slc(&["crate", "roman.sl", "--lib", "-o", "roman"]).ok();
    assert_eq!(
        cargo(&folder, "", &["run"]).ok(),
        "1666 is MDCLXVI\n2049 is MMXLIX\nno numeral for 0\n"
    );
    assert!(cargo(&folder, "roman", &["test"]).ok().contains("1 passed"));
    cargo(&folder, "roman", &["clippy", "--workspace", "--all-targets", "--", "-Dwarnings"]).ok();
    cargo(&folder, "roman", &["doc"]).ok();
}

#[test]
fn a_generated_program_builds_after_a_move() {
    let folder = Folder::with(&[("calc.sl", "args 0 at eval print")]);
    folder.slc(&["crate", folder.path("calc.sl").to_str().unwrap(), "-o", "made/here"]).ok();
    fs::rename(folder.path("made/here"), folder.path("moved")).unwrap();
    for file in folder.files("moved") {
        let text = folder.read(&format!("moved/{file}"));
        let has = |path: &Path| text.contains(path.to_str().unwrap());
        assert!(!has(&folder.path("")) && !has(&repository().join("runtime")), "{file}");
    }
    assert_eq!(cargo(&folder, "moved", &["run", "--", "2 5 ^"]).ok(), "32\n");
}

#[test]
fn crate_replaces_only_what_it_wrote() {
    let folder = Folder::with(&[
        ("a.sl", "\"\" input eval"),
        ("p/src/main.rs", "mine"),
        ("p/notes", "mine"),
    ]);
    let generate = |more: &[&str]| folder.slc(&[&["crate", "a.sl", "-o", "p"], more].concat());
    generate(&[]).ends(1, &["main.rs` is in the way"]);
    assert_eq!(folder.files("p"), ["notes", "src/main.rs"]);
    fs::remove_file(folder.path("p/src/main.rs")).unwrap();
    generate(&["--name", "a\"\n[x]"]).ends(2, &["can't name a package"]);
    generate(&[]).ok();

    folder.write("a.sl", "\"second\" print");
    generate(&["--lib"]).ok();
    assert!(folder.read("p/src/lib.rs").contains("second"));
    assert!(!folder.path("p/src/main.rs").exists() && !folder.path("p/sl/frontend").exists());

    let edited = folder.read("p/Cargo.toml") + "# mine\n";
    folder.write("p/Cargo.toml", &edited);
    folder.write("a.sl", "\"\" input eval");
    generate(&["--lib"]).ends(0, &["add `sl-frontend = "]);
    assert_eq!((folder.read("p/Cargo.toml"), folder.read("p/notes")), (edited, "mine".into()));

    folder.write("p/src/lib.rs", "mine");
    generate(&["--lib"]).ends(1, &["lib.rs` is in the way: it was edited"]);
    assert_eq!(folder.read("p/src/lib.rs"), "mine");
}
