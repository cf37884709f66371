//! SL's doc comments in a generated library: no failing doctest, and no warning from rustdoc.

use sl_tests::{MAIN, Package, listings, run, slc};

#[test]
fn doc_comments_that_look_like_code_are_only_text() {
    let mut cases = listings("corpus").into_iter();
    let case = cases.find(|case| case.name == "documentation that looks like code").unwrap();
    let package = Package::new("documented");
    case.program.write_to(package.path());
    package.configure("2024", &["sl-runtime"], 0);
    let rust = run(slc().args(["emit", "--lib", MAIN]).current_dir(package.path()), b"").ok();
    assert!(rust.contains("this is not Rust"), "{rust}");
    package.write("src/lib.rs", rust);
    package.cargo(&["test", "--doc"]).ok();
    package.cargo(&["doc", "--no-deps"]).ok();
}
