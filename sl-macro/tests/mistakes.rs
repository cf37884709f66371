//! Each file in `mistakes/` makes one mistake, and its `.stderr` is what rustc then shows.
//! `TRYBUILD=overwrite` writes those afresh.

#[test]
fn each_mistake_is_reported_at_its_token() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
