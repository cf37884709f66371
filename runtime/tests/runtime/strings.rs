//! Strings: against a list of characters under random operations, and each word's edges.

use crate::{below, cause};
use sl_runtime::{self as rt, Array, Str};

#[test]
fn a_string_follows_a_list_of_characters() {
    const ALPHABET: [char; 6] = ['a', 'b', ' ', 'é', '語', '😀'];
    static FIXED: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| (0..300).map(|n| ALPHABET[n * n % 11 % 6]).collect());
    rt::seed(4);
    let mut pairs: [(Str, Vec<char>); 3] = Default::default();
    for _ in 0..20_000 {
        let (operation, other) = (below(30), below(3));
        let copy = (operation < 3).then(|| pairs[other].clone());
        let (text, model) = &mut pairs[below(3)];
        match (operation, copy) {
            (0, Some(copy)) => (*text, *model) = copy,
            (_, Some((more, same))) if model.len() < 400 => {
                text.append(&more);
                model.extend(same);
            }
            (3, _) => (*text, *model) = (Str::literal(&FIXED), FIXED.chars().collect()),
            (4..=7, _) => {
                let start = below(2) * below(model.len() / 3);
                let end = model.len() - below(model.len() / 3);
                *text = text.slice(start as i64, end as i64);
                *model = model[start..end].to_vec();
            }
            (8, _) => assert_eq!(text.pop_first(), (!model.is_empty()).then(|| model.remove(0))),
            (9, _) => {
                text.reverse();
                model.reverse();
            }
            _ => {
                for _ in 0..below(12) {
                    model.push(ALPHABET[below(6)]);
                    text.append(&model[model.len() - 1]);
                }
            }
        }
        for (text, model) in &pairs {
            assert_eq!(text.length(), model.len() as i64);
            let index = below(model.len());
            if let Some(&wanted) = model.get(index) {
                assert_eq!(text.at(index as i64), wanted);
            }
        }
        assert_eq!(pairs[other].0, String::from_iter(&pairs[other].1));
    }
}

fn shown(parts: impl Iterator<Item = Str>) -> Str {
    let parts: Array<Str> = parts.collect();
    assert!(parts.iter().all(|part| part.length() == part.chars().count() as i64));
    rt::to_str(&parts)
}

#[test]
fn strings_are_cut() {
    let split = |text: &str, separator| shown(rt::pieces(&text.into(), separator));
    assert_eq!(split(",é,,b,", ","), r#"["" "é" "" "b" ""]"#);
    assert_eq!(split("a→→→b", "→→"), r#"["a" "→b"]"#);
    assert_eq!(split("hé", ""), r#"["h" "é"]"#);
    assert_eq!(split("", ","), r#"[""]"#);
    assert_eq!(split("", ""), "[]");
    let long = "x".repeat(50);
    assert_eq!(split(&format!("{long};y"), ";"), format!(r#"["{long}" "y"]"#));
    assert_eq!(shown(rt::lines(&"é\r\n\nb\n".into())), r#"["é" "" "b"]"#);
    assert_eq!(shown(rt::words(&" é\t\u{2003}b\n".into())), r#"["é" "b"]"#);
    assert_eq!(
        shown([" é b\u{2003}", "  "].map(|s| rt::trim(&Str::from(s))).into_iter()),
        r#"["é b" ""]"#
    );
}

#[test]
fn strings_are_searched_and_changed() {
    let text = Str::literal("Größe: größer");
    assert_eq!(rt::find(&text, &"größ".into()), Some(7));
    assert_eq!(rt::find(&text, &":".into()), Some(5));
    assert_eq!((rt::find(&text, &"".into()), rt::find(&text, &"?".into())), (Some(0), None));
    assert_eq!(rt::replace(&text, &"ß".into(), &"ss".into()), "Grösse: grösser");
    assert_eq!(rt::replace(&text, &"".into(), &"-".into()), text);
    assert_eq!((rt::upper(&text).length(), rt::lower(&text)), (15, "größe: größer".into()));
    assert_eq!((rt::upper(&"a1".into()), rt::lower(&"a1".into())), ("A1".into(), "a1".into()));
    assert!(rt::starts_with(&text, &"Grö".into()) && !rt::ends_with(&text, &"Grö".into()));
    assert_eq!(cause(|| text.at(13)), "index 13 is out of range for length 13");
    assert_eq!((rt::chr(955), rt::ord('λ')), ('λ', 955));
    for code in [-1, 0xD800, 0x11_0000, (1 << 32) + 65] {
        assert!(cause(|| rt::chr(code)).contains(&code.to_string()));
    }
}

/// Each length and each place of a break, around the eight bytes that are searched or copied at a time.
#[test]
fn lines_and_pieces_are_those_of_the_standard_library() {
    for (length, place) in (0..20).flat_map(|length| (0..=length).map(move |it| (length, it))) {
        for gap in ["\n", "\r\n", "\r", "\n\n", "\u{b}\n", "é\u{8a}\n"] {
            let letters = String::from_iter(('a'..='z').take(length));
            let parts = [&letters[..place], gap, &letters[place..]];
            let mut text = Str::new();
            parts.iter().for_each(|part| text.push_str(part));
            let plain = parts.concat();
            assert!(rt::lines(&text).map(String::from).eq(plain.lines()), "{plain:?}");
            assert!(rt::pieces(&text, "\n").map(String::from).eq(plain.split('\n')), "{plain:?}");
        }
    }
}
