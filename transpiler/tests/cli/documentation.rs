//! `slc doc FILE -o DIR` and `slc test --doc`.

use crate::support::Folder;

const MAIN: &str = "// A <b>small</b> program.\n::lib::geo use\n\"top-level code\" print\n\
/// Twice the `geo::norm`.\n/// ```sl\n/// 3 Point double print\n/// ```\n/// ```text\n/// 6\n/// ```\n\
(Point -- i64) { norm 2 * } ::double fn\n";

const GEO: &str = "// Places.\n\
/// <script>a()</script> [x](javascript:a()) ![y](https://example.com/y.png)\n\
(i64 --) {\n    /// ```sl\n    /// 1 Point hidden 1 == { } { \"no\" fail } if\n    /// ```\n    x:\n} ::Point struct\n\
/// ```sl\n/// ::geo use -2 Point geo::norm print\n/// ```\n/// ```text\n/// 2\n/// ```\n\
(Point -- i64) { hidden abs } ::norm fn\n(Point -- i64) { ::x get } ::hidden fn\n\
::Point ::geo export ::norm ::geo export\n";

fn program() -> Folder {
    Folder::with(&[("main.sl", MAIN), ("lib/geo.sl", GEO)])
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}

#[test]
fn pages_link_types_and_words() {
    let folder = program();
    folder.slc(&["doc", "main.sl", "-o", "out"]).ok();
    assert_eq!(
        folder.files("out"),
        ["index.html", "lib.geo.html", "search-index.js", "search.js", "style.css"]
    );
    let point = "<a class=\"type\" href=\"lib.geo.html#struct.Point\">Point</a>";
    let (signature, example) =
        (format!("double</a> ({point} -- "), format!("<span class=\"number\">3</span> {point}"));
    has(
        &folder.read("out/index.html"),
        &[&signature, &example, "#fn.norm\">geo::norm</a>", "&lt;b&gt;small"],
    );
    let geo = folder.read("out/lib.geo.html");
    has(&geo, &["id=\"struct.Point.x\"", "href=\"index.html#fn.double\"", "&lt;script&gt;a()"]);
    assert!(
        ["<script>", "\"javascript:", "<img", "fn.hidden"].iter().all(|it| !geo.contains(it)),
        "{geo}"
    );

    folder.slc(&["doc", "main.sl", "-o", "out", "--markdown"]).ok();
    has(&folder.read("out/index.md"), &["**double** ([Point](lib.geo.md#struct.Point) -- i64)"]);
    has(
        &folder.read("out/lib.geo.md"),
        &["<a id=\"struct.Point\"></a>", "&lt;script>a()", "&#91;x](javascript"],
    );
}

#[test]
fn pages_replace_only_their_own_files() {
    let folder = program();
    folder.write("out/style.css", "mine");
    folder.slc(&["doc", "main.sl", "-o", "out"]).ends(2, &["style.css", "didn't make it"]);
    assert_eq!((folder.files("out").len(), &*folder.read("out/style.css")), (1, "mine"));
    for _ in 0..2 {
        folder.slc(&["doc", "main.sl", "-o", "new"]).ok();
    }
    folder.slc(&["doc", "main.sl"]).ends(2, &["-o DIR"]);
    folder.write("bad.sl", "1 +");
    folder.slc(&["doc", "bad.sl", "-o", "none"]).ends(1, &["bad.sl:1:3"]);
    assert!(!folder.path("none").exists());
}

#[test]
fn examples_run_without_the_top_level_code() {
    let folder = program();
    let report = folder.slc(&["test", "--doc", "main.sl"]).ok();
    has(
        &report,
        &["test main.sl:5 double ... ok", "test lib/geo.sl:4 x ... ok", "3 passed; 0 failed"],
    );
    has(&folder.slc(&["test", "--doc", "."]).ok(), &["3 passed; 0 failed"]);
    has(&folder.slc(&["test", "--doc", "main.sl", "norm"]).ok(), &["1 passed", "2 filtered out"]);
}

#[test]
fn a_failed_example_shows_its_place() {
    let example =
        |code: &str| format!("/// ```sl\n/// {code}\n/// ```\n/// ```text\n/// 1\n/// ```\n");
    let text = ["2 print", "1 f +", "1 0 / print", "{ 1", "3 exit"].map(example).concat()
        + "(--) { } ::f fn";
    let report =
        Folder::with(&[("a.sl", &text)]).slc(&["test", "--doc", "a.sl"]).ends(1, &[]).stdout;
    has(
        &report,
        &[
            "expected:\n1\nprinted:\n2\n",
            "a.sl:8:9",
            "a.sl:14:9",
            "a.sl:20:5",
            "0 passed; 5 failed",
        ],
    );
}

#[test]
fn an_example_can_call_an_extern() {
    let text = "/// ```sl\n/// 3 4 hypot print\n/// ```\n/// ```text\n/// 5.0\n/// ```\n\
                (f64 f64 -- f64) \"f64::hypot\" ::hypot extern\n\"not run\" print";
    has(&Folder::with(&[("a.sl", text)]).slc(&["test", "--doc", "a.sl"]).ok(), &["1 passed"]);
}
