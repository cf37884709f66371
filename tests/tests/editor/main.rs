//! The editor tools on many programs. `SL_PROGRAMS` and `SL_SEED` make a longer run.

mod analysis;
mod formatter;
mod grammar;

use std::process::Command;

#[test]
fn the_macro_and_a_build_script_link_none_of_it() {
    let tree = |args: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["tree", "--offline", "--edges=normal,build", "--package"]).args(args);
        sl_tests::run(cargo.current_dir(sl_tests::repository()), b"").ok()
    };
    assert!(tree(&["sl-transpiler"]).contains("sl-editor"));
    assert!(!tree(&["sl-transpiler", "--no-default-features"]).contains("sl-editor"));
    assert!(!tree(&["sl-macro"]).contains("sl-editor"));
}
