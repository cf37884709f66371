//! What `slc` writes, with each input above its result. `cargo insta review` shows the changes.

mod limits;
mod passes;

use sl_tests::{Listing, MAIN, Outcome, listings, slc};

/// The case's arguments are options of the command.
fn slc_on(listing: &Listing, subcommand: &str) -> Outcome {
    let mut command = slc();
    command.args([subcommand, MAIN]);
    listing.program.run_as(command)
}

fn assert_snapshot(folder: &str, name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => folder,
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, { insta::assert_snapshot!(name, text) });
}

#[test]
fn diagnostics() {
    for topic in listings("diagnostics").chunk_by(|a, b| a.topic == b.topic) {
        let sections = topic.iter().map(|listing| {
            let Outcome { stdout, stderr, status } = slc_on(listing, "check");
            let has_error = stderr.lines().any(|line| line.starts_with("error"));
            assert!(stdout.is_empty() && !stderr.is_empty(), "{}: no diagnostic", listing.name);
            assert_eq!(status, Some(has_error.into()), "{}: {stderr}", listing.name);
            format!("=== {}\n{}\n\n{stderr}", listing.name, listing.source)
        });
        assert_snapshot("diagnostics", &topic[0].topic, &sections.collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn emitted_rust() {
    for listing in listings("rust") {
        let rust = slc_on(&listing, "emit").ok();
        assert_snapshot("rust", &listing.name, &format!("{}\n\n{rust}", listing.source));
    }
}
