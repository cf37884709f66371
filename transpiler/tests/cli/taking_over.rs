//! Generated Rust in the hands of someone who keeps it.

use crate::packages::cargo;
use crate::support::{Folder, run};

const MAIN: &str = "::geo::sizes use

// Looks one up.
(i64 -- i64) { { i } let [10 20] i nth } ::pick_one fn

args length { n } let
n 9223372036854775807 + 1 + print
\"日本\" 1 n / concat print
n pick_one print";
const SIZES: &str = "(Array<i64> i64 -- i64) {\n  at } ::nth fn ::nth ::sizes export";

fn folder() -> Folder {
    Folder::with(&[("main.sl", MAIN), ("geo/sizes.sl", SIZES)])
}

#[test]
fn a_crate_has_a_file_for_each_module_and_names_no_wrong_place_after_an_edit() {
    let folder = folder();
    folder.slc(&["crate", "main.sl", "-o", "kept", "--name", "kept", "--plain-arithmetic"]).ok();
    let (root, sizes) = (folder.read("kept/src/main.rs"), folder.read("kept/src/geo/sizes.rs"));
    assert!(
        root.contains("// Looks one up.\npub fn pick_one")
            && root.contains("n + 9223372036854775807"),
        "{root}"
    );
    assert!(!root.contains("wrapping_") && root.contains("overflow-checks = false"), "{root}");
    let ran =
        cargo(&folder, "kept", &["run", "-q"]).ends(1, &["division by zero\n --> main.sl:8:10"]);
    assert_eq!(ran.stdout, format!("{}\n", i64::MIN));
    cargo(&folder, "kept", &["run", "-q", "a", "b"]).ends(1, &["--> geo/sizes.sl:2:3"]);
    // Neither a line nor a column moves.
    folder.write("kept/src/geo/sizes.rs", sizes.replace("Generated", "Inherited"));
    cargo(&folder, "kept", &["run", "-q", "a", "b"]).ends(1, &["out of range", "sizes.rs:"]);
    cargo(&folder, "kept", &["run", "-q"]).ends(1, &["--> main.sl:8:10"]);
}

#[test]
fn an_emitted_file_may_be_renamed_and_is_seen_to_be_edited() {
    let folder = folder();
    let rust = folder.slc(&["emit", "--standalone", "main.sl"]).ok();
    let edits = [
        (rust.replace('\n', "\r\n"), "--> main.sl:8:10"),
        (rust.replacen("Generated", "Inherited", 1), "--> mine.rs:"),
        (format!("\n{rust}"), "--> mine.rs:"),
    ];
    for (text, place) in edits {
        folder.write("mine.rs", text);
        run(&mut folder.command("rustc", &["--edition=2024", "mine.rs"])).ok();
        run(&mut folder.command(folder.path("mine"), &[])).ends(1, &["division by zero", place]);
    }
}
