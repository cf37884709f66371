//! Tests of the lexer and the parser, from text to units and messages.

use super::*;
use crate::limits::NESTING;

fn read(text: &str) -> (Unit, Vec<Diagnostic>) {
    let mut faults = Vec::new();
    (parse(FileId(0), text, Dialect::File, &mut faults), faults)
}

fn clean(text: &str) -> Unit {
    let (unit, faults) = read(text);
    assert!(faults.is_empty(), "{text}: {faults:?}");
    unit
}

fn name(name: &Name) -> String {
    let args: Vec<String> = name.args.iter().map(self::name).collect();
    let args = if args.is_empty() { String::new() } else { format!("<{}>", args.join("|")) };
    format!("{}{args}{}", name.text, annotation(name.annotation.as_deref()))
}

fn annotation(ty: Option<&Name>) -> String {
    ty.map(|ty| format!(" of {}", name(ty))).unwrap_or_default()
}

fn show(nodes: &[Node]) -> String {
    let one = |node: &Node| match &node.kind {
        NodeKind::Int(value, ty) => format!("{value}{}", annotation(ty.as_deref())),
        NodeKind::Float(text, ty) => format!("float {text}{}", annotation(ty.as_deref())),
        NodeKind::Word(word) => name(word),
        NodeKind::Ident(ident) => format!("ident {}", name(ident)),
        NodeKind::Block(block) => format!("{{{}}}", show(&block.nodes)),
        NodeKind::Array(nodes, ty) => format!("[{}]{}", show(nodes), annotation(ty.as_deref())),
        NodeKind::Group(nodes) => format!("({})", show(nodes)),
        NodeKind::Tuple(tuple) => format!("{} to {}", tuple.inputs.len(), tuple.outputs.len()),
        NodeKind::Const(header) => format!("const {}", header.name.text),
        other => format!("{other:?}"),
    };
    nodes.iter().map(one).collect::<Vec<_>>().join(", ")
}

#[test]
fn tokens_are_read() {
    for (text, wanted) in [
        ("-7 - 7 0x1f32 -0b11:i8 1_0 4//5", "-7, -, 7, 7986, -3 of i8, 10, 4"),
        ("1e9 2_0.5E-3:f32", "float 1e9, float 20.5E-3 of f32"),
        (r#"'\xE9' "a\u{20AC}\n" '"' true"#, r#"Char('é'), Str("a€\n"), Char('"'), Bool(true)"#),
        (
            "<=>: <: +. => -3: 0x10:",
            r#"Label("<=>"), Label("<"), +., Arrow, Label("-3"), Label("16")"#,
        ),
        ("::a::B<T:Sized, C<U V>> parse:u8", "ident a::B<T of Sized|C<U|V>>, parse of u8"),
        ("[:Array<u8>] [1 :u8 // why\n]", "[] of Array<u8>, [1] of u8"),
        ("(---) ( -- ) (A, B -- C) Duo(a _)", "0 to 0, 0 to 0, 2 to 1, Duo, (a, _)"),
        ("{ 1 ::one const } lambda ::f swap", "{1, const one}, lambda, const f"),
        ("5 test ::a ::b swap let", "5, test, ident a, ident b, swap, let"),
    ] {
        assert_eq!(show(&clean(text).code), wanted);
    }
}

#[test]
fn one_mistake_gives_one_error() {
    for (text, place, words) in [
        ("3 2+", "2+", "`2 +`"),
        ("2dup", "2dup", "`dup2`"),
        ("7i32", "7i32", "`7:i32`"),
        ("0b12", "0b12", "binary"),
        (".5", ".5", "`0.5`"),
        (": twice 2 * ;", ":", "::name fn"),
        ("1 . 2 .", ".", "`print`"),
        ("/* a { */ 1", "/*", "`//`"),
        ("let mut a = 1;", "let", "{ name } let"),
        ("fn main() { 1 }", "fn", "comes last"),
        ("“a b” print", "“", "curly quote"),
        ("1\u{A0}2\u{A0}+", "\u{A0}", "no-break space"),
        ("[1, 2, 3]", ",", "comma"),
        ("'ab' print", "'ab'", "one character"),
        (r#""\q" print"#, r"\q", "escape"),
        (r#""\u{D800}""#, r"\u{D800}", "scalar"),
        ("\"a print\n\"b\" print", "\"", "never closed"),
        ("{ [ 1 }", "[", "never closed"),
        ("1 }", "}", "closes nothing"),
        ("(Array<u8 -- u8) { } ::f fn", "<", "never closed"),
        ("(--) { } ::odd? fn odd?", "::odd?", "ASCII letters"),
        ("(--) { } go fn", "go", "`::go`"),
        ("{ } ::go fn", "fn", "type tuple"),
        ("(u8 -> u8) { } ::go fn", "(u8 -> u8)", "no `--`"),
        ("(u8 u8 --) { a: a: } ::S struct", "a", "twice"),
        ("(u8 --) { a: b: } ::S struct", "(u8 --) { a: b: }", "1 before `--` and 2 in braces"),
        ("(--) { A A(u8) } ::U union", "A", "twice"),
        ("{ A 3: B 2: C: } ::E enum", "C", "value 3"),
        ("{ A 9223372036854775807: B: } ::E enum", "B", "doesn't fit"),
        ("{ (Self --) m: (Self --) m: } ::T trait", "m", "twice"),
        ("::a::b ::c as use", "as use", "::a::b ::c use_as"),
        ("{ ::a ::c as } use", "as } use", "::a ::c use_as"),
        ("{ 1 } \"s\" test_suite", "1", "only tests"),
        ("#require \"0.11\"", "#require \"0.11\"", "0.11"),
        ("# note", "# note", "unknown directive"),
    ] {
        let (_, faults) = read(text);
        let [fault] = &faults[..] else { panic!("{text}: {faults:?}") };
        assert_eq!(&text[fault.span.start as usize..fault.span.end as usize], place, "{text}");
        let said = format!("{} {}", fault.message, fault.hints.join(" "));
        assert!(said.contains(words), "{text}: {said}");
    }
}

#[test]
fn remarks_go_to_the_next_definition() {
    let unit = clean(
        "/// Old.\n///  Slow.\n#deprecated \"see b\" // why\n(--) { // left top\n} ::a fn\n\
         /// Two.\n1\n1 + ::b const\n/// Both.\n[ ::Sized ] ::C inher { } ::C trait",
    );
    let [Item::Function { header: a, body, .. }, _, Item::Trait { header: c, .. }] =
        &unit.items[..]
    else {
        panic!("{unit:?}")
    };
    let NodeKind::Const(b) = &unit.code[3].kind else { panic!("{unit:?}") };
    let remarks =
        [a, b, c].map(|header| (header.preface.doc.as_deref(), header.deprecated.as_deref()));
    let wanted =
        [(Some("Old.\n Slow."), Some("see b")), (Some("Two."), None), (Some("Both."), None)];
    assert_eq!(remarks, wanted);
    assert_eq!(body.slot_names.join(" "), "left top");
}

#[test]
fn suites_nest_and_a_function_hides_a_library_word() {
    let unit = clean(r#"{ { { } "t" test_error } "inner" test_suite } "outer" test_suite"#);
    let [Item::Test { suites, expects_error: true, .. }] = &unit.items[..] else {
        panic!("{unit:?}")
    };
    assert_eq!(suites.join("/"), "outer/inner");
    assert_eq!(clean(r#"{ } "t" test (A B --) { } ::test fn"#).code.len(), 3);
}

#[test]
fn nesting_stops_at_the_limit() {
    for (before, open, close) in [("", "[", "]"), ("", "::m module {", "}"), ("A", "<B A", ">")] {
        let nested = |depth| format!("{before}{}{}", open.repeat(depth), close.repeat(depth));
        clean(&nested(NESTING));
        for depth in [NESTING + 1, 100_000] {
            let (_, faults) = read(&nested(depth));
            assert!(matches!(&faults[..], [fault] if fault.message.contains("too deeply")));
        }
    }
}

#[test]
fn only_open_brackets_and_strings_are_unfinished() {
    assert_eq!(
        ["{ 1", "\"a", "1 }", "[ }", "1"].map(is_unfinished),
        [true, true, false, false, false]
    );
}

#[test]
fn every_effect_in_the_word_table_is_a_tuple() {
    for entry in crate::words::entries() {
        assert!(parse_tuple(entry.effect).is_some(), "{}", entry.name);
        clean(entry.example);
    }
}

#[test]
fn a_missing_bracket_or_quote_spoils_only_its_own_definition() {
    let after = "\n// next\n(--) { 2 } ::b fn\nb";
    for broken in [
        "(--) { { 1 } ::a fn",
        "(--) {\n  [ 1\n} ::a fn",
        "(--) { 1 ] } ::a fn",
        "(--) {\n  { 1\n} ::a fn",
    ] {
        let text = format!("{broken}{after}");
        let (unit, faults) = read(&text);
        assert!(matches!(unit.items[..], [Item::Function { .. }, Item::Function { .. }]), "{text}");
        let slice = |span: &Span| &text[span.start as usize..span.end as usize];
        assert_eq!(
            Vec::from_iter(unit.sure_parts.iter().flatten().map(slice)),
            ["{ 2 }"],
            "{text}"
        );
        assert_eq!(
            (show(&unit.code), slice(&unit.comments[0]), faults.len()),
            ("b".into(), "// next", 1)
        );
    }
    for broken in ["1 { 2", "\"text print", "} 1"] {
        let (unit, faults) = read(&format!("{broken}{after}"));
        assert_eq!((unit.items.len(), faults.len()), (1, 1), "{broken}");
    }
}
