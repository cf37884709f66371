//! Text forms, `format` and decoding.

use crate::cause;
use sl_runtime::{self as rt, Array, Ident, Map, Ptr, Str, Stringifiable};

#[test]
fn numbers_have_the_text_that_rust_gives_them() {
    let powers = (0..19).map(|exponent| 10_i64.pow(exponent));
    for number in powers.flat_map(|power| [power, power - 1, -power]).chain([i64::MIN]) {
        assert_eq!(rt::to_str(&number), number.to_string());
    }
    assert_eq!(rt::to_str(&u64::MAX), "18446744073709551615");
    let floats = [4.0, 1e21, 1e-7, -f64::MIN_POSITIVE, f64::NAN];
    assert_eq!(rt::join(&floats, " "), "4.0 1e21 1e-7 -2.2250738585072014e-308 NaN");
    assert_eq!(rt::to_str(&0.1_f32), "0.1");
}

#[test]
fn text_is_quoted_only_inside_other_values() {
    let text = Str::literal("a\"'\\\n\u{1b}é");
    assert_eq!(rt::to_str(&text), text);
    assert_eq!(rt::to_str(&Some(text)), r#"Option::Some("a\"'\\\n\u{1b}é")"#);
    assert_eq!(rt::to_str(&Array::from(['\'', '"'])), r#"['\'' '"']"#);
    assert_eq!(rt::to_str(&(Ident::intern("i64"), Ptr::new(0))), "[::i64 <ptr>]");
    assert_eq!(rt::join(&[Ident("a"), Ident("b")], "+"), "a+b");
    let map = Map::from([('a', Ok(true)), ('b', Err(None::<rt::Unknown>))]);
    assert_eq!(
        rt::to_str(&map),
        "HashMap['a' => Result::Ok(true), 'b' => Result::Err(Option::None)]"
    );
}

#[test]
fn a_types_own_text_is_used_everywhere() {
    struct Own;
    #[derive(Debug)]
    struct Debugged;
    struct Derived(Own, Debugged, char);

    impl Stringifiable for Own {
        fn to_str(&self) -> Str {
            rt::print("asked");
            "own".into()
        }
    }
    impl rt::DebugText for Debugged {}
    impl Stringifiable for Derived {
        fn write_text(&self, out: &mut Str) {
            rt::write_record(out, "Derived", &[&self.0, &self.1, &self.2]);
        }
    }

    let ((), output) = rt::capture("", || rt::print(&Derived(Own, Debugged, 'c')));
    assert_eq!(output, "asked\nDerived(own, Debugged, 'c')\n");
}

#[test]
fn format_follows_c() {
    let cases: &[(&str, &dyn Stringifiable, &str)] = &[
        ("%4d|", &-7, "  -7|"),
        ("%-04d|", &-7, "-7  |"),
        ("%04d", &-7, "-007"),
        ("%06.3d", &-7, "  -007"),
        ("%.0d|", &0, "|"),
        ("%d%%", &i64::MIN, "-9223372036854775808%"),
        ("%x", &-2_i8, "fe"),
        ("%018x", &-1_i64, "00ffffffffffffffff"),
        ("%f", &3_u8, "3.000000"),
        ("%.f", &2.5, "2"),
        ("%07.2f", &-0.126_f32, "-000.13"),
        ("%06f", &f64::NEG_INFINITY, "  -inf"),
        ("%04.2s|", &"éèê", "  éè|"),
        ("%-9s|", &(1, 'a'), "[1 'a']  |"),
    ];
    for &(template, value, wanted) in cases {
        assert_eq!(rt::format(template, &[value]), wanted);
    }
    assert_eq!(rt::format("%.65535f", &[&1.0]).len(), 65_537);
}

#[test]
fn format_explains_its_faults() {
    assert_eq!(rt::format::conversions("%5d%%é%-.2f%s%x"), Ok(vec!['d', 'f', 's', 'x']));
    let fault = |template| cause(|| rt::format_items(template, &[1.5]));
    assert_eq!(fault("%s %s"), r#"the template "%s %s" needs 2 values, but `format` got 1"#);
    assert!(fault("none").contains("needs 0 values"));
    assert_eq!(fault("%d"), "`%d` needs an integer, but `format` got 1.5");
    assert!(fault("%5é").contains("`%5é`") && fault("%s %").contains("know `%`"));
    assert!(fault("%99999999999999999999s").contains("at most 65535"));
}

#[test]
fn files_are_decoded_by_their_mark() {
    for bytes in
        [&b"\xEF\xBB\xBF\xC3\xA9\r\n"[..], b"\xFF\xFE\xE9\0\r\0\n\0", b"\xFE\xFF\0\xE9\0\r\0\n"]
    {
        assert_eq!(rt::decode(bytes).as_deref(), Ok("é\r\n"));
    }
    let fault = |bytes: &[u8]| rt::decode(bytes).unwrap_err().to_string();
    assert_eq!(fault(b"\xEF\xBB\xBFa\xE9 "), "invalid UTF-8 at byte offset 4");
    assert_eq!(fault(b"\xFF\xFEa\0\0\xD8a\0"), "invalid UTF-16 at byte offset 4");
    assert_eq!(fault(b"\xFF\xFEa\0b"), "invalid UTF-16 at byte offset 4");
}
