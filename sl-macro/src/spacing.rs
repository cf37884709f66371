//! Works out which tokens touched. Rust gives `-5` and `- 5` as the same tokens, and so it does
//! `Shape::Dot` and `Shape ::Dot`.

use crate::pieces::{Kind, Piece};
use std::collections::HashMap;
use std::path::PathBuf;

#[derive(Default)]
pub struct Spacing {
    /// The lines of the Rust files that had to be looked at.
    files: HashMap<PathBuf, Vec<Vec<char>>>,
    /// How many `<` were guessed to start type arguments that are still open.
    open_arguments: usize,
}

impl Spacing {
    /// Whether the piece at `index` touches the one before. `None` if a number's sign depends on it
    /// and nothing tells.
    pub fn touches(&mut self, pieces: &[Piece], index: usize) -> Option<bool> {
        let (a, b) = (&pieces[index - 1], &pieces[index]);
        match (a.kind, b.kind) {
            (Kind::Doc, _) | (_, Kind::Doc) => return Some(false),
            (Kind::Symbol { joined: true }, _) if b.kind == Kind::Literal || !a.is_located() => {
                return Some(true);
            }
            _ => {}
        }
        if a.is_located() && b.is_located() {
            if a.end() == b.start() && a.span.file() == b.span.file() {
                return Some(true);
            }
            if let Some(answer) = self.touches_a_substitution(a, b) {
                return Some(answer);
            }
            if a.end() < b.start() && a.end().0 == b.start().0 {
                return Some(false);
            }
        }
        (a.text != "-" || !b.is_number()).then(|| self.guess(pieces, index))
    }

    /// What `macro_rules!` puts in for `$name` keeps its caller's position, so only the text of the
    /// rule shows that `::$name`, `-$n` and `$n:u8` are one token each.
    fn touches_a_substitution(&mut self, a: &Piece, b: &Piece) -> Option<bool> {
        if a.kind == Kind::Bracket || b.kind == Kind::Bracket {
            return Some(false);
        }
        if self.line_at(a, a.end())?.1.first() == Some(&'$') {
            return Some(true);
        }
        let (before, _) = self.line_at(b, b.start())?;
        let name = before.iter().rev().take_while(|c| c.is_alphanumeric() || **c == '_').count();
        Some(name > 0 && before[..before.len() - name].last() == Some(&'$'))
    }

    /// The `//` comment directly after a piece on its line. Rust's tokens don't have it.
    pub fn comment_after(&mut self, piece: &Piece) -> Option<String> {
        let rest = String::from_iter(self.line_at(piece, piece.end())?.1);
        let text = rest.trim().strip_prefix("//")?;
        (piece.is_located() && !text.starts_with(['/', '!'])).then(|| format!(" //{text}\n"))
    }

    /// The line of a position in a piece's file, split there.
    fn line_at(
        &mut self,
        piece: &Piece,
        (line, column): (usize, usize),
    ) -> Option<(&[char], &[char])> {
        let lines = self.files.entry(piece.span.local_file()?).or_insert_with_key(|path| {
            let text = std::fs::read_to_string(path).unwrap_or_default();
            text.trim_start_matches('\u{FEFF}').lines().map(|line| line.chars().collect()).collect()
        });
        lines.get(line.checked_sub(1)?)?.split_at_checked(column.checked_sub(1)?)
    }

    /// For tokens with no positions, as another procedural macro or an editor may give them.
    fn guess(&mut self, pieces: &[Piece], index: usize) -> bool {
        let piece = |offset: isize| pieces.get(index.checked_add_signed(offset)?);
        let text = |offset| piece(offset).map_or("", |piece| piece.text.as_str());
        let is_capital = |offset| text(offset).starts_with(char::is_uppercase);
        let is_path = |offset| {
            piece(offset).is_some_and(|it| it.kind == Kind::Symbol { joined: true })
                && [text(offset), text(offset + 1)] == [":", ":"]
        };
        match (text(-1), text(0)) {
            ("#", _) => true,
            (":", _) if is_path(-2) => pieces[index].kind == Kind::Word,
            // `Shape::Dot`, but not `::Addable ::Sized` or `Point ::x`.
            _ if is_path(0) => is_capital(-1) && is_capital(2) && !is_path(-3),
            // `parse:u8`, but not `x: y:`.
            (":", _) => pieces[index].kind == Kind::Word && (text(1) != ":" || is_path(1)),
            (_, ":") => pieces[index - 1].kind != Kind::Bracket,
            (name, "<")
                if (is_capital(-1) || name == "ptr")
                    && piece(1).is_some_and(|it| it.kind == Kind::Word) =>
            {
                let is_type = pieces[index..]
                    .iter()
                    .take_while(|it| it.kind != Kind::Bracket)
                    .any(|it| it.text == ">");
                self.open_arguments += usize::from(is_type);
                is_type
            }
            ("<", _) => self.open_arguments > 0,
            (_, ">") if self.open_arguments > 0 => {
                self.open_arguments -= 1;
                true
            }
            _ => false,
        }
    }
}
