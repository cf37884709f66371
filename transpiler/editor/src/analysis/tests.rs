//! In these texts, `¦` is the cursor.

use super::*;
use crate::edit::apply;
use crate::highlight::Class;

const GEO: &str = "/// A place.\n(f64 f64 --) { x: y: } ::Point struct\n\
                   (--) { Dot Circle(f64) Line(Point Point) } ::Shape union\n\
                   /// How far.\n(Point -- f64) { ::x get abs } ::norm fn\n\
                   (T -- f64) { ::y get } ::height fn\n\
                   ::Point ::geo export ::Shape ::geo export ::norm ::geo export ::height ::geo export\n";

const OTHER: &str = "::geo use ::geo::norm ::size use_as 1 2 Point dup size swap geo::norm + print";

const FILES: &[(&str, &str)] =
    &[("geo.sl", GEO), ("other.sl", OTHER), ("bad.sl", "(--) { 1 } ::f fn")];

fn split(marked: &str) -> (String, usize) {
    (marked.replace('¦', ""), marked.find('¦').unwrap_or(0))
}

fn analyse(marked: &str) -> (Analysis, usize) {
    let (text, cursor) = split(marked);
    (Analysis::new("main.sl", &text, &mut { FILES }, &Settings::default()), cursor)
}

fn problems(text: &str) -> Vec<Problem> {
    analyse(text).0.problems(&mut { FILES }, &Settings::default())
}

fn hints(text: &str) -> Vec<String> {
    analyse(text).0.line_hints(0..text.len()).into_iter().map(|it| it.1).collect()
}

fn hover(marked: &str) -> String {
    let (analysis, cursor) = analyse(marked);
    analysis.hover(cursor).unwrap().1
}

fn completions(marked: &str) -> Vec<String> {
    let (text, cursor) = split(marked);
    let modules = |folder: &str| {
        Vec::from_iter(
            ["geo", "main", "lib/"].map(Into::into).into_iter().filter(|_| folder.is_empty()),
        )
    };
    let found =
        complete(("main.sl", &text), cursor, &mut { FILES }, &modules, &Settings::default());
    found.items.into_iter().map(|it| it.text).collect()
}

fn in_project<T>(marked: &str, work: impl FnOnce(&mut Project, &Analysis, usize) -> T) -> T {
    let (analysis, cursor) = analyse(marked);
    let users_of = |_: &str| vec!["geo.sl".into(), "other.sl".into()];
    work(
        &mut Project {
            users_of: &users_of,
            loader: &mut { FILES },
            settings: &Settings::default(),
        },
        &analysis,
        cursor,
    )
}

/// The new texts, in the order of their files' names.
fn renamed(marked: &str, new: &str) -> Result<Vec<String>, String> {
    let edits =
        in_project(marked, |project, analysis, cursor| project.rename(analysis, cursor, new))?;
    let old = |name: &str| { FILES }.load(name).unwrap_or(split(marked).0);
    Ok(edits.iter().map(|(name, edits)| apply(&old(name), edits)).collect())
}

#[test]
fn each_line_shows_its_stack() {
    assert_eq!(
        hints("1 \"a\" // c\ndrop2\n\n(T -- T T) {\n dup\n} ::f fn"),
        ["i64 String", "(empty)", "T T"]
    );
}

#[test]
fn half_typed_code_shows_its_stacks() {
    for (text, last) in [
        ("(i64 -- i64) {\n  dup to_str // c", "i64 String"),
        ("(i64 -- i64) {\n  dup to_str\n}", "i64 String"),
        ("(i64 -- i64) {\n  dup to_str\n} ::f", "i64 String"),
        ("(i64 -- i64) {\n  \"open", "i64 String"),
        ("(i64 -- i64) {\n  dup 0 > {\n    'c'\n} ::f fn", "i64 char"),
        ("(String -- i64) {\n  chars {\n    dup\n  }\n} ::f fn", "char char"),
        ("[1.5] {\n  [dup", "Array<f64>"),
        ("(Option<char> --) { {\n  Some(c) => {\n    c c", "char char"),
        ("(Option<char> --) { {\n  No\n  Some(c) => { c c }\n  _ =>\n} } ::f fn", "char char"),
        ("[1] 0.5 {\n  dup", "f64 i64 i64"),
        ("'c' { true } {\n  dup", "char char"),
        ("true {\n  'c'", "char"),
        ("::Shape {\n  (Self -- f64) {\n    1.5", "Self f64"),
        ("::Sized { (Self -- i64) { 1 } length:\n  (Self --) { 'c' }\n} ::char impl", "Self char"),
        ("1 ] }\n'c'", "i64 char"),
    ] {
        assert_eq!(hints(text).last().map(|it| &**it), Some(last), "{text}");
    }
    let later = hints("(i64 -- i64) {\n  1 {\n\n(-- char) {\n  'c'\n} ::g fn\n");
    assert_eq!(later.last().unwrap(), "char");
}

#[test]
fn the_hints_of_a_line_alone_get_their_types_from_callers() {
    for marked in [
        "(T --) {\n::first get¦\ndrop } ::f fn (--) { 'c' 1 Pair f } ::g fn",
        "{\ndup drop¦\n} ::b const (char -- char) { b eval } ::g fn",
        "(-- Callable) { {\ndup drop¦\n} } ::f fn (char -- char) { f eval } ::g fn",
        "(char Callable -- char) { eval } ::f fn (char -- char) { {\ndup drop¦\n} f } ::g fn",
        "(--) { [\n(char -- char) {\n dup drop¦",
    ] {
        let (text, at) = split(marked);
        let alone = Analysis::line_hints_alone(
            ("main.sl", &text),
            at..at,
            &mut { FILES },
            &Settings::default(),
        );
        assert_eq!(alone, [(at, "char".into())], "{marked}");
    }
}

#[test]
fn a_block_that_is_a_value_is_not_run() {
    assert_eq!(hints("(-- Callable) {\n { 1 + }\n} ::f fn\n2 f eval\nunknown"), ["i64", "i64"]);
}

#[test]
fn no_prefix_of_a_program_ends_an_analysis() {
    let text = "::geo use { (Self -- f64) area: } ::Area trait ::Area { (Self -- f64) { ::x get } area: } ::Point impl\n\
                #[inline] (Shape -- String) { { Circle(r) | Line(Point(r _) _) { r 1 > } => { \"é\" } _ => { \"\" } } match } ::f fn // é";
    for (cut, _) in text.char_indices().step_by(3) {
        let (analysis, cursor) = analyse(&format!("{}¦", &text[..cut]));
        assert!(analysis.highlights().iter().all(|(range, _)| range.end <= cut));
        assert!(analysis.hover(cursor).is_none_or(|(range, _)| range.end <= cut));
        completions(&format!("{}¦{}", &text[..cut], if cut % 2 == 0 { "" } else { &text[cut..] }));
    }
}

#[test]
fn an_endless_constant_is_a_warning_and_keeps_its_type() {
    let text = "(-- i64) { 0 { true } { 1 + } while } ::f fn f ::n const\n(-- i64 char) {\nn 'c'\n} ::g fn";
    let [problem] = &problems(text)[..] else { panic!() };
    assert!(
        problem.severity == Severity::Warning && problem.message.contains("too long"),
        "{problem:?}"
    );
    assert_eq!(hints(text).last().unwrap(), "i64 char");
}

#[test]
fn hover_shows_the_effect_the_comment_and_both_stacks() {
    assert_eq!(
        hover("::geo use 1 2 Point { p } let 'c' p n¦orm"),
        "```sl\nnorm (Point -- f64)\n```\n\nHow far.\n\n```text\nbefore: char p:Point\nafter:  char f64\n```"
    );
    assert!(hover("1 ¦dup").contains("Copies the top value"));
    assert!(hover("\"a\" { ¦text } let").contains("text: String"));
    assert!(
        hover("::geo use (Po¦int --) { drop } ::f fn")
            .contains("    x: f64\n    y: f64\n} ::Point struct")
    );
    assert!(hover("/// <b>x</b>\n1.5 ::¦n const").contains("n: f64\n```\n\n&lt;b>"));
}

#[test]
fn words_that_fit_come_first() {
    let place = |all: &[String], word: &str| all.iter().position(|it| it == word).unwrap();
    let all = completions("::geo use (Point -- f64) { { p } let p ¦");
    assert_eq!(all[..2], ["p", "norm"]);
    assert!(place(&all, "dup") < place(&all, "upper") && place(&all, "dup") < place(&all, "swap"));
    let all = completions("(String --) { words { u¦ } } ::f fn");
    assert!(
        place(&all, "upper") < place(&all, "length") && place(&all, "length") < place(&all, "sqrt")
    );
    assert!(completions("// a¦").is_empty() && completions("\"a¦").is_empty());
}

#[test]
fn completion_knows_its_place() {
    assert_eq!(completions("::geo use (Point -- f64) { ::¦"), ["x", "y"]);
    assert_eq!(completions("::geo use (Point -- Point) { 1.5 ::¦ set } ::f fn"), ["x", "y"]);
    assert_eq!(
        completions("::geo use (Shape --) { { Dot => { } ¦"),
        ["Circle(_)", "Line(_ _)", "Dot"]
    );
    assert_eq!(
        completions("::geo use (Option<Shape> --) { { Some(C¦) => { } } match } ::f fn")[1],
        "Circle(_)"
    );
    assert_eq!(completions("::geo use 1.5 Shape::¦")[0], "Circle");
    assert_eq!(completions("::¦")[..2], ["geo use", "lib::"]);
    assert_eq!(completions("::g¦ use"), ["geo", "lib::"]);
    assert!(completions("::geo::¦ use").contains(&"norm".into()));
    let types = completions("::geo use (Array<P¦");
    assert!(
        types.contains(&"Point".into())
            && types.contains(&"u8".into())
            && !types.contains(&"dup".into())
    );
}

#[test]
fn definitions_are_found_in_modules() {
    for (marked, name) in [
        ("::geo use 1 2 Point geo::no¦rm", "norm fn"),
        ("::geo use 1 2 Point ¦::y get", "y: }"),
        ("::geo use Shape::Dot { Ci¦rcle(_) => { } _ => { } } match", "Circle(f64)"),
        ("::geo use (Array<Shape¦> --) { drop", "Shape union"),
        ("::g¦eo use", "/// A place"),
    ] {
        let (analysis, cursor) = analyse(marked);
        let found = analysis.definition(cursor).unwrap();
        assert!(
            found.file == "geo.sl" && GEO[found.start..].starts_with(name),
            "{marked}: {found:?}"
        );
    }
}

#[test]
fn references_reach_files_that_are_not_open() {
    let found = in_project("::geo use 1 2 Point ¦norm", |it, analysis, at| {
        it.references(analysis, at, false)
    });
    let files = Vec::from_iter(found.iter().map(|it| &*it.file));
    assert_eq!(files, ["geo.sl", "main.sl", "other.sl", "other.sl", "other.sl", "other.sl"]);
}

#[test]
fn renaming_changes_each_use_and_nothing_else() {
    let texts = renamed("::geo use 1 2 Point ¦norm { norm } let norm \"norm\"", "radius").unwrap();
    assert_eq!(texts[0], GEO.replace("norm", "radius"));
    assert_eq!(texts[1], "::geo use 1 2 Point radius { norm } let norm \"norm\"");
    assert_eq!(texts[2], OTHER.replace("norm", "radius"));
    assert_eq!(
        renamed("::geo use 1 2 Point dup height swap ::¦y get", "up").unwrap()[0],
        GEO.replace("y:", "up:").replace("::y", "::up")
    );
    for (marked, new, expected) in [
        (
            "[1] { [¦a] | [a _] => { { a } drop } a => { } } match",
            "b",
            "[1] { [b] | [b _] => { { b } drop } a => { } } match",
        ),
        (
            "{ (Self --) go: } ::G trait ::G { (Self --) { drop } ¦go: } ::i64 impl 1 go",
            "run",
            "{ (Self --) run: } ::G trait ::G { (Self --) { drop } run: } ::i64 impl 1 run",
        ),
        (
            "{ A: B: } ::E enum E::¦A { A => { } E::B => { } } match",
            "C",
            "{ C: B: } ::E enum E::C { C => { } E::B => { } } match",
        ),
        (
            "::m module { 1 ::n const ::n ::m export } ::m use ¦m::n",
            "k",
            "::k module { 1 ::n const ::n ::k export } ::k use k::n",
        ),
        ("(¦T -- T) { } ::f fn (T --) { drop", "U", "(U -- U) { } ::f fn (T --) { drop"),
    ] {
        assert_eq!(renamed(marked, new).unwrap(), [expected]);
    }
}

#[test]
fn renaming_is_refused_where_it_would_capture_or_clash() {
    for (marked, new, reason) in [
        (
            "1 { ¦a } let 2 { b } let a b +",
            "b",
            "`a` at main.sl:1:25 would then mean something else",
        ),
        ("1 ::¦n const 2 { m } let n m +", "m", "would then mean something else"),
        ("(A B -- B) { swap drop } ::¦f fn 1 2 nip", "nip", "the `nip` at main.sl:1:37"),
        ("1 ::¦a const 2 ::b const", "b", "defined twice"),
        ("1 ::¦a const", "dup", "built-in operator"),
        ("::geo use 1 2 Point ¦norm", "height", "in geo.sl"),
        ("1 ::¦a const \"a\" eval", "b", "unknown word `a`"),
        (
            "::geo use 1 2 Point dup ::¦x get drop [::x] first get",
            "z",
            "can't tell whether the `x`",
        ),
        ("1 ::¦a const", "two words", "is no name"),
        ("1 ¦dup", "copy", "built in"),
        ("::¦geo use", "g", "from its file"),
    ] {
        let refusal = renamed(marked, new).unwrap_err();
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
}

#[test]
fn fixes_mend_their_faults() {
    for (text, mended) in [
        ("1 pritn", "1 print"),
        ("1 2+", "1 2 +"),
        ("1i32", "1:i32"),
        ("[1, 2]", "[1 2]"),
        ("Some", "Option::Some"),
        ("Option::Nnoe", "Option::None"),
        ("(Strnig --) { drop } ::f fn", "(String --) { drop } ::f fn"),
        ("(--) { } ::f", "(--) { } ::f fn"),
        ("(--) { } f fn", "(--) { } ::f fn"),
        ("1 2 Pair ::frist get", "1 2 Pair ::first get"),
        ("::geo::nrom use", "::geo::norm use"),
    ] {
        assert_eq!(apply(text, &[problems(text)[0].fix.clone().expect(text).edit]), mended);
    }
    assert_eq!(problems("1 len")[0].fix, None);
}

#[test]
fn missing_arms_are_added() {
    for (marked, mended) in [
        (
            "Shape::Dot {\n    Circle(1.5) => { } // c\n    Dot => { }\n} ma¦tch",
            "Shape::Dot {\n    Circle(1.5) => { } // c\n    Dot => { }\n    Circle(_) => §\n    Line(_ _) => §\n} match",
        ),
        ("true {¦ } match", "true {\n    false => §\n    true => §\n} match"),
        ("1 {¦ 0 => { } } match", "1 { 0 => { } _ => § } match"),
    ] {
        let (analysis, cursor) = analyse(&format!("::geo use {marked}"));
        let text =
            apply(&analysis.main_file().text, &[analysis.add_missing_arms(cursor).unwrap().edit]);
        assert_eq!(
            text,
            format!("::geo use {}", mended.replace('§', "{ \"not written yet\" fail }"))
        );
        assert!(problems(&text).is_empty(), "{text}");
    }
}

#[test]
fn an_error_in_a_module_shows_where_it_is_reached() {
    let [at_use] = &problems("::bad use")[..] else { panic!() };
    assert_eq!((at_use.range.clone(), &*at_use.related[0].0.file), (2..5, "bad.sl"));
    assert!(at_use.message.starts_with("in `bad.sl`: `f` must leave"), "{at_use:?}");
    assert_eq!(problems("::geo use 1 height")[0].range, 12..18);
}

#[test]
fn advice_is_a_hint_and_only_for_a_program_with_no_errors() {
    let advise = |_: &Program| {
        let span = |start| Span { file: MAIN, start, end: start + 1 };
        vec![Diagnostic::error(span(0), "a copy").with_note_at(span(2), "used here")]
    };
    let settings = Settings { advise, ..Settings::default() };
    let of = |text| analyse(text).0.problems(&mut { FILES }, &settings);
    let [hint] = &of("1 2")[..] else { panic!() };
    assert_eq!((hint.severity, hint.related[0].0.start), (Severity::Hint, 2));
    assert!(of("1 +").iter().all(|it| it.severity == Severity::Error));
}

#[test]
fn names_are_coloured_by_their_meaning() {
    let (analysis, _) =
        analyse("::geo use (Array<T> Point --) { ::x get { dup } let Shape::Dot dup");
    let classes = Vec::from_iter(analysis.highlights().into_iter().map(|it| it.1));
    use Class::*;
    let expected = [
        Module,
        Keyword,
        Type,
        TypeParameter,
        Type,
        Operator,
        Field,
        BuiltIn,
        Variable,
        Keyword,
        Type,
        Variant,
        Variable,
    ];
    assert_eq!(classes, expected);
}
