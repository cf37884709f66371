//! Makes faulty and strange programs from good ones.

mod seeds;

pub use seeds::seeds;

use crate::dice::Dice;
use crate::tokens;
use sl_frontend::words;

/// Pieces that stand at the edge of some rule, apart from the words of the table.
const ODD_PIECES: &str = r#"{ } [ ] ( ) -- --- (--) => _ :: : ::x ::T ::Self ::i64 ::Option ::Array<T>
    x: +: Self T T:Number Any Callable TokenString Identifier Number Size Iterable<T> ArrayOf<T>
    String i8 u64 f32 bool char Array Array<i64> Option<T> Pair Pair<T ptr<T> HashMap<f64,T> :u8 :T
    Option::None Option::Some Result::Ok Result::Err Some(x) None true false [] {} "" "%" "%d" "1"
    "dup" "{" '' 'a' '\u{D800}' "\x" " ' \ 0 1 2 -1 -0 0.0 1e999 1.5:f32 0x 0b2 255:u8 256:u8 -128:i8
    1_ 64 9223372036854775807 -9223372036854775808 18446744073709551615 18446744073709551616
    // /// //! # #! #allow #require #deprecated #optimize #x:i64 & | <=> parse:T a::b"#;

const ODD_CHARACTERS: &str = "\0\t\n\r \"'\\#%(),-./0:<>[]_{}eéλ\u{A0}\u{301}\u{202E}\u{FEFF}“😀";

/// Changes `text` in one to four places. New pieces may come from `donor`.
pub fn mutate(text: &str, donor: &str, dice: &mut Dice) -> String {
    let mut text = text.to_owned();
    for _ in 0..dice.pick(&[1, 1, 1, 1, 2, 2, 3, 4]) {
        text = if text.is_empty() {
            donor.into()
        } else if dice.chance(15) {
            mutate_bytes(&text, dice)
        } else {
            mutate_tokens(&text, donor, dice)
        };
    }
    text
}

fn mutate_bytes(text: &str, dice: &mut Dice) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let at = dice.below(bytes.len());
    match dice.below(6) {
        0 => bytes.truncate(at),
        1 => bytes[at] ^= 1 << dice.below(8),
        2 => _ = bytes.remove(at),
        _ => {
            let odd = dice.pick_any(ODD_CHARACTERS.chars()).unwrap_or(' ');
            bytes.splice(at..at, odd.to_string().into_bytes());
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn mutate_tokens(text: &str, donor: &str, dice: &mut Dice) -> String {
    let own = tokens::split(text);
    let donor = if donor.is_empty() { own.clone() } else { tokens::split(donor) };
    let target = some_run(&own, dice);
    let old = &own[target.clone()];
    let word = dice.pick_any(words::entries()).map_or("", |entry| entry.name);
    let odd = dice.pick_any(ODD_PIECES.split_whitespace()).unwrap_or("");
    let new = match dice.below(14) {
        0 | 1 => Vec::new(),
        2 => old.repeat(dice.pick(&[2, 2, 3, 40])),
        3 => old.iter().rev().copied().collect(),
        4 => vec![word],
        5 => vec![odd],
        6 => [old, &[dice.pick(&[word, odd])]].concat(),
        7 => own[some_run(&own, dice)].into(),
        8 => [old, &donor[some_run(&donor, dice)]].concat(),
        9 => {
            let wrappers = [
                ["[", "]"],
                ["{", "} eval"],
                ["{", "} dip"],
                ["true {", "} { } if"],
                ["1 2 { drop", "} for"],
                ["1 2 {", "} for"],
            ];
            let [before, after] = dice.pick(&wrappers);
            [&[before], old, &[after]].concat()
        }
        10 => return format!("{text}\n{}", donor.concat()),
        _ => [&[look_alike(old[0], &own, dice)], &old[1..]].concat(),
    };
    tokens::join([&own[..target.start], &new, &own[target.end..]].concat())
}

/// A few pieces in a row, with whole brackets if they start with one.
fn some_run(pieces: &[&str], dice: &mut Dice) -> std::ops::Range<usize> {
    let start = dice.below(pieces.len());
    let ends = std::iter::successors(Some(start), |&end| tokens::group_end(pieces, end));
    let end = ends.take(1 + dice.pick(&[1, 1, 1, 2, 3, 6])).last();
    start..end.unwrap_or(start).max(start + 1)
}

/// A piece that could stand in the same place, so that the checker often accepts the result.
fn look_alike<'a>(piece: &'a str, others: &[&'a str], dice: &mut Dice) -> &'a str {
    if let Some(word) = words::Word::named(piece.trim()) {
        let alike = words::entries().filter(|entry| entry.effect == word.entry().effect);
        return dice.pick_any(alike).map_or(piece, |entry| entry.name);
    }
    let class = |piece: &str| {
        piece.chars().next().map(|first| match first {
            '0'..='9' | '-' => '0',
            'a'..='z' => 'a',
            'A'..='Z' => 'A',
            other => other,
        })
    };
    let pieces = others.iter().copied().chain(ODD_PIECES.split_whitespace());
    dice.pick_any(pieces.filter(|other| class(other) == class(piece))).unwrap_or(piece)
}
