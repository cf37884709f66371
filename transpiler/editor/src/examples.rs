//! Finds the examples in doc comments. It runs nothing.

use crate::edit::{line_start, range_of};
use crate::markdown;
use pulldown_cmark::{CodeBlockKind, Event, Tag};
use sl_frontend::source::SourceFile;
use sl_frontend::syntax::{self, NodeKind, Token, TokenKind};
use std::ops::Range;

#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    /// The line of its opening fence, from 1.
    pub line: usize,
    /// The name of what the comment is about.
    pub subject: Option<String>,
    /// Padded so that each word has the line and the column that it has in the file.
    pub code: String,
    /// The `text` block directly after it.
    pub output: Option<String>,
}

/// Each block that is fenced as `sl`, unless that says `sl,ignore`.
pub fn examples(file: &SourceFile) -> Vec<Example> {
    let (tokens, mut examples, mut comment) =
        (syntax::tokens(&file.text), Vec::new(), Comment::default());
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Comment => comment.add_line(&file.text, range_of(token.span)),
            TokenKind::Directive | TokenKind::Attribute => {}
            _ if comment.lines.is_empty() => {}
            _ => examples.extend(std::mem::take(&mut comment).examples(file, &tokens[index..])),
        }
    }
    examples.extend(comment.examples(file, &[]));
    examples
}

#[derive(Default)]
struct Comment {
    markdown: String,
    /// Where each line starts in that, and in the file.
    lines: Vec<(usize, usize)>,
}

impl Comment {
    fn add_line(&mut self, text: &str, range: Range<usize>) {
        if let Some(line) = syntax::doc_line(&text[range.clone()]) {
            self.lines.push((self.markdown.len(), range.end - line.len()));
            self.markdown.extend([line, "\n"]);
        }
    }

    fn place_in_file(&self, offset: usize) -> usize {
        let (here, there) = self.lines[self.lines.partition_point(|it| it.0 <= offset) - 1];
        there + offset - here
    }

    fn examples(&self, file: &SourceFile, following: &[Token]) -> Vec<Example> {
        let mut examples = Vec::<Example>::new();
        let mut events = markdown::parser(&self.markdown).into_offset_iter();
        let mut follows_example = false;
        while let Some((event, range)) = events.next() {
            let may_be_output = std::mem::take(&mut follows_example);
            let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(label))) = event else {
                continue;
            };
            let texts = events.by_ref().map_while(|(event, range)| match event {
                Event::Text(text) => Some((text, range)),
                _ => None,
            });
            if markdown::is_sl(&label) && !label.split([',', ' ']).any(|it| it == "ignore") {
                examples.push(Example {
                    line: file.line_of(self.place_in_file(range.start) as u32),
                    subject: subject(following),
                    code: self.padded(file, texts.map(|(_, range)| range)),
                    output: None,
                });
                follows_example = true;
            } else if let Some(example) =
                examples.last_mut().filter(|_| may_be_output && &*label == "text")
            {
                example.output = Some(texts.fold(String::new(), |all, (text, _)| all + &text));
            }
        }
        examples
    }

    fn padded(&self, file: &SourceFile, pieces: impl Iterator<Item = Range<usize>>) -> String {
        let (mut code, mut line, mut in_string) = (String::new(), 1, false);
        for piece in pieces {
            let mut at = piece.start;
            for text in self.markdown[piece].split_inclusive('\n') {
                let place = self.place_in_file(at);
                // Padding must not get into a string that spans lines.
                if !in_string {
                    let own_line = file.line_of(place as u32).max(line);
                    code += &"\n".repeat(own_line - line);
                    code += &" "
                        .repeat(file.text[line_start(&file.text, place)..place].chars().count());
                    line = own_line;
                }
                code += text;
                (at, line) = (at + text.len(), line + 1);
                in_string = (in_string || text.contains('"')) && syntax::ends_in_string(&code);
            }
        }
        code
    }
}

/// The name of the definition or the member that these tokens start.
fn subject(tokens: &[Token]) -> Option<String> {
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        let next = tokens.get(index + 1).map(|it| &it.kind);
        match (&token.kind, next) {
            (TokenKind::Open(_), _) => depth += 1,
            (TokenKind::Close(_), _) => depth = depth.checked_sub(1)?,
            _ if depth > 0 => {}
            (TokenKind::Node(NodeKind::Label(name)), _) => return Some(name.to_string()),
            (
                TokenKind::Node(NodeKind::Ident(name)),
                Some(TokenKind::Node(NodeKind::Word(word))),
            ) if syntax::is_defining_word(&word.text) || &*word.text == "const" => {
                return Some(name.text.to_string());
            }
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use sl_frontend::source::Sources;

    #[test]
    fn an_example_keeps_its_place_and_takes_the_text_directly_after_it() {
        let text = "/// ```sl\n/// \"a\n/// b\" f\n/// ```\n///\n/// ```text\n/// 1\n/// ```\n\
                    /// ```sl,ignore\n/// x\n/// ```\n/// ```sl\n/// 2\n/// ```\n/// Then:\n\
                    /// ```text\n/// no\n/// ```\n(--) { 1 ::n const } ::f fn\n// ```sl\n// 3\n// ```\n";
        let mut sources = Sources::default();
        sources.add("a.sl", text, true);
        let example = |line, code: String, output: Option<&str>| Example {
            line,
            subject: Some("f".into()),
            code,
            output: output.map(Into::into),
        };
        let expected = [
            example(1, "\n    \"a\nb\" f\n".into(), Some("1\n")),
            example(12, "\n".repeat(12) + "    2\n", None),
        ];
        assert_eq!(examples(&sources.files[0]), expected);
    }
}
