//! The JSON example as a project. `corpus/examples.cases` checks what each example prints.

use sl_tests::{Package, listings, repository, run, slc};
use std::fs;

const JSON: &str = "examples/json/main.sl";

fn slc_in_repository(args: &[&str]) -> String {
    run(slc().args(args).current_dir(repository()), b"").ok()
}

#[test]
fn every_example_has_a_case() {
    let remarks: Vec<_> = listings("corpus").into_iter().flat_map(|it| it.remarks).collect();
    for entry in fs::read_dir(repository().join("examples")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let is_run = remarks.contains(&("example".into(), name.clone()));
        assert!(is_run || !name.ends_with(".sl"), "no case runs {name}");
    }
}

#[test]
fn the_json_formatter_passes_its_tests_in_both_back_ends() {
    let report = slc_in_repository(&["test", JSON]);
    assert!(report.ends_with("27 passed; 0 failed\n"), "{report}");
    assert_eq!(slc_in_repository(&["test", "--interpret", JSON]), report);
}

#[test]
fn the_examples_in_its_comments_run() {
    let report = slc_in_repository(&["test", "--doc", JSON]);
    assert!(report.ends_with("2 passed; 0 failed\n"), "{report}");
}

#[test]
fn the_json_formatter_is_a_clean_crate() {
    let package = Package::new("json");
    let folder = package.path().join("json");
    slc_in_repository(&["crate", JSON, "--name", "json", "-o", folder.to_str().unwrap()]);
    let cargo = |subcommand| package.cargo(&[subcommand, "--manifest-path=json/Cargo.toml"]);
    assert!(cargo("test").ok().contains("27 passed; 0 failed"));
    let documented = cargo("doc");
    assert!(!documented.stderr.contains("warning"), "{}", documented.stderr);
    documented.ok();
}

#[test]
fn the_csv_tool_passes_its_tests() {
    let report = slc_in_repository(&["test", "--interpret", "examples/csv"]);
    assert!(report.ends_with("15 passed; 0 failed\n"), "{report}");
}
