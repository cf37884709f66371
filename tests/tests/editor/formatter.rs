//! Over the corpus, the faulty programs and generated ones, each also with its white space disturbed:
//! formatting keeps the tokens and the lines, and formatting twice changes nothing.

use proptest::prelude::Rng;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, TestRng, TestRunner};
use sl_editor::format::format;
use sl_frontend::syntax;
use sl_tests::dice::seeded_rng;
use sl_tests::findings::setting;
use sl_tests::{generator, listings};

/// Each with the white space before it. Line ends must be LF.
fn pieces(text: &str) -> Vec<(&str, &str)> {
    let mut done = 0;
    let piece = |token: syntax::Token| {
        let (start, end) = (token.span.start as usize, token.span.end as usize);
        (&text[std::mem::replace(&mut done, end)..start], &text[start..end])
    };
    syntax::tokens(text).into_iter().map(piece).collect()
}

/// Each token, and whether it starts a line or a paragraph.
fn outline(text: &str) -> Vec<(usize, &str)> {
    let breaks =
        |index: usize, gap: &str| if index == 0 { 0 } else { gap.matches('\n').count().min(2) };
    pieces(text)
        .into_iter()
        .enumerate()
        .map(|(index, (gap, token))| (breaks(index, gap), token))
        .collect()
}

fn disturbed(text: &str, rng: &mut TestRng) -> String {
    const GAPS: [&str; 8] = ["", "", " ", "   ", "\t", "\n", " \n\n\n  ", " // 語 \n"];
    let mut more = || GAPS[rng.next_u32() as usize % GAPS.len()];
    pieces(text).into_iter().flat_map(|(gap, token)| [gap, more(), token]).collect()
}

/// Says whether the text could be formatted.
fn check(text: &str) -> bool {
    let Ok(once) = format("a.sl", text) else { return false };
    assert_eq!(outline(&once), outline(text), "{text}");
    assert_eq!(format("a.sl", &once).expect(text), once, "{text}");
    true
}

fn check_with_variants(text: &str, rng: &mut TestRng) -> bool {
    check(text) && {
        let messy = disturbed(text, rng);
        let windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        if check(&messy) && messy.contains('\n') {
            assert_eq!(
                format("a.sl", &windows(&messy)).unwrap(),
                windows(&format("a.sl", &messy).unwrap())
            );
        }
        true
    }
}

#[test]
fn written_programs_keep_their_tokens() {
    let mut rng = seeded_rng(setting("SL_SEED", 0));
    for listing in listings("corpus") {
        assert!(check_with_variants(&listing.program.text, &mut rng), "{}", listing.name);
    }
    let faulty = listings("diagnostics");
    let formatted =
        faulty.iter().filter(|it| check_with_variants(&it.program.text, &mut rng)).count();
    assert!(0 < formatted && formatted < faulty.len());
}

#[test]
fn generated_programs_keep_their_tokens() {
    let seed = setting("SL_SEED", 0);
    let (mut runner, mut rng) =
        (TestRunner::new_with_rng(Config::default(), seeded_rng(seed)), seeded_rng(seed));
    for _ in 0..setting("SL_PROGRAMS", 20) {
        let text = generator::programs().new_tree(&mut runner).unwrap().current().text;
        assert!(check_with_variants(&text, &mut rng), "{text}");
    }
}
