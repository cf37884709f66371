//! Messages for text that comes from other languages or from a word processor.

use super::forms::FUNCTION_FORM;
use super::lexer::{excerpt, is_name_part, is_name_start, is_symbol};
use super::{Name, Node, NodeKind};
use crate::collections::HashSet;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Whether a character looks like a space or like nothing, but isn't plain whitespace.
pub(super) fn is_invisible(c: char) -> bool {
    let is_format = matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{FEFF}');
    !c.is_ascii_whitespace() && (c.is_whitespace() || c.is_control() || is_format)
}

pub(super) fn stray_character(span: Span, c: char) -> Diagnostic {
    let (what, hint) = match c {
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("a no-break space", "use an ordinary space"),
        '\u{FEFF}' => ("a byte-order mark", "delete it; only the start of a file may have one"),
        '\0' => {
            ("a NUL character", "if the file is UTF-16 with no byte-order mark, save it as UTF-8")
        }
        '\u{1B}' => ("a terminal's escape code", "save the text without colours"),
        _ if c.is_whitespace() => ("an unusual space", "use an ordinary space"),
        _ if is_invisible(c) => ("an invisible character", "delete it"),
        '“' | '”' | '„' => ("a curly quote", "write strings in straight quotes: \"text\""),
        '‘' | '’' => ("a curly quote", "write characters in straight quotes: 'c'"),
        '`' => ("a backtick", "write strings in straight quotes: \"text\""),
        '–' | '—' | '−' => ("a typographic dash", "use `-`, or `--` in a type tuple"),
        _ => ("an unexpected character", "names are made of ASCII letters, digits and `_`"),
    };
    let shown = if is_invisible(c) { String::new() } else { format!("`{c}`, ") };
    let message = format!("found {what} ({shown}U+{:04X})", c as u32);
    Diagnostic::error(span, message).with_hint(hint)
}

/// The error for a good token with more text stuck to it.
pub(super) fn run_together(span: Span, good: &str, rest: &str, is_number: bool) -> Diagnostic {
    let whole = excerpt(&format!("{good}{rest}"));
    if let Some(stray) = rest.chars().find(|c| !c.is_ascii()) {
        return stray_character(span, stray);
    }
    let (seam, mut filling) =
        (Span { start: span.start + good.len() as u32, ..span }.before(), None);
    let (good, rest) = (excerpt(good), excerpt(rest));
    let is_type = rest.starts_with(['i', 'u', 'f']) && rest[1..].parse::<u8>().is_ok();
    let is_call = rest.starts_with('.') && rest[1..].starts_with(is_name_part);
    let hint = match (&*good, &*rest) {
        ("2", "dup" | "drop") => format!("Forth's `{whole}` is `{rest}2` in SL"),
        ("2", "swap") => "Forth's `2swap` is `4 2 roll` in SL".into(),
        ("2", "over") => "Forth's `2over` is `3 pick 3 pick` in SL".into(),
        ("-", "rot") => "Forth's `-rot` is `rot rot` in SL".into(),
        ("|", _) if rest.contains('|') || rest.starts_with(is_name_part) => {
            "a block has no parameters; `{ x } let` at its start names the top value".into()
        }
        (".", _) if rest.starts_with(is_name_start) && !["s", "S"].contains(&&*rest) => {
            format!("a field is read with `::{rest} get`")
        }
        _ if good.contains(':') && rest.starts_with('+') => {
            let hint = "a parameter gets two bounds by being named twice (`T:Sized T:Orderable`), \
                        or from a trait with both as parents";
            hint.into()
        }
        ("..", _) if rest.starts_with(is_name_start) => {
            "the rest of an array can't be named: match `[a ..]`, and get the others with `1 skip`"
                .into()
        }
        ("0", "=") => "Forth's `0=` is `0 ==` in SL".into(),
        (".", "s" | "S") => "`slc run --stack` and `slc stacks` show the stack".into(),
        _ if is_number && is_type => {
            filling = Some(":");
            format!("a type follows a colon: `{good}:{rest}`")
        }
        (_, ".") if is_number => format!("a float has digits after its point: `{good}.0`"),
        _ if is_number && rest.starts_with("..") => {
            "`1 5 range` makes an array, `1 5 { … } for` counts, and `1..=5` is a pattern".into()
        }
        ("." | "-.", _) if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("a float has digits before its point: `{}{rest}`", good.replace('.', "0."))
        }
        (_, "!") if good.starts_with("print") => "the value comes first: `\"text\" print`".into(),
        _ if is_call && !is_number => {
            format!("a field is read with `::{0} get`, and a word is run as `{0}`", &rest[1..])
        }
        ("-", _) if !is_number => format!("`{rest} neg` negates; `- {rest}` subtracts first"),
        _ if is_number || good.starts_with(is_symbol) || rest.starts_with("::") => {
            filling = Some(" ");
            format!("put a space between the two: `{good} {rest}`")
        }
        _ if rest.chars().all(|c| is_symbol(c) && !"?!".contains(c)) => {
            filling = Some(" ");
            format!("put a space between the two: `{good} {rest}`")
        }
        _ => "names are made of ASCII letters, digits and `_`".into(),
    };
    let what = if is_number { "a number or a word" } else { "a valid word" };
    Diagnostic::error(span, format!("`{whole}` is not {what}"))
        .with_fix(seam, filling)
        .with_hint(hint)
}

/// Finds Forth's and Rust's statements among the nodes of one bracket.
#[derive(Default)]
pub(super) struct Statements {
    /// The names that they meant to define.
    pub meant: Vec<Name>,
    reported: HashSet<&'static str>,
}

impl Statements {
    /// Reports each, and leaves an error node for it if it would have changed the stack.
    pub fn screen(&mut self, text: &str, nodes: &mut Vec<Node>, faults: &mut Vec<Diagnostic>) {
        super::arms::refuse_stray_arms(nodes, faults);
        let suspect =
            |node: &Node| matches!(node.plain_word(), Some(":" | ";" | "." | "let" | "fn"));
        if !nodes.iter().any(suspect) {
            return;
        }
        let written = std::mem::take(nodes);
        let mut rest = &written[..];
        while let [node, after @ ..] = rest {
            let previous = &written[..written.len() - rest.len()];
            let Some(found) = statement(text, previous.last(), rest) else {
                nodes.push(node.clone());
                rest = after;
                continue;
            };
            if found.defines.is_some() || self.reported.insert(found.message) {
                faults.push(Diagnostic::error(node.span, found.message).with_hint(found.hint));
            }
            if let Some(Node { kind: NodeKind::Word(name), .. }) = found.defines {
                self.meant.push(Name::clone(name));
            }
            if node.plain_word() == Some(".") {
                nodes.push(Node { kind: NodeKind::Error, span: node.span });
            }
            rest = &rest[found.length..];
        }
    }
}

struct Statement<'a> {
    message: &'static str,
    hint: String,
    defines: Option<&'a Node>,
    length: usize,
}

/// The foreign statement that `nodes` start with.
fn statement<'a>(text: &str, previous: Option<&Node>, nodes: &'a [Node]) -> Option<Statement<'a>> {
    let word = |index: usize| nodes.get(index).and_then(Node::plain_word);
    let same_line =
        |a: &Node, b: &Node| !text[a.span.end as usize..b.span.start as usize].contains('\n');
    let line = || 1 + nodes.windows(2).take_while(|pair| same_line(&pair[0], &pair[1])).count();
    let function_hint = || format!("a function is written `{FUNCTION_FORM}`");
    let (message, hint, defines, length) = match word(0)? {
        "." => ("`.` is not a word in SL", "`print` writes the top value".into(), None, 1),
        ";" => ("SL has no `;`", "words just follow each other, so delete it".into(), None, 1),
        ":" => {
            let mut later = nodes.iter().map(Node::plain_word).enumerate().skip(1);
            match later.find(|(_, word)| matches!(word, Some(";" | ":"))) {
                Some((end, Some(";"))) => {
                    ("SL has no `: … ;` definitions", function_hint(), nodes.get(1), end + 1)
                }
                _ => {
                    let hint = "a colon touches its name, as in `width:` and `42:i32`";
                    ("this `:` stands alone", hint.into(), None, 1)
                }
            }
        }
        "let" => {
            let name = if word(1) == Some("mut") { 2 } else { 1 };
            let follows_names = previous.is_some_and(|it| {
                matches!(it.kind, NodeKind::Block(_)) && same_line(it, &nodes[0])
            });
            (word(name + 1) == Some("=") && !follows_names).then_some(())?;
            let hint = "the value comes first, and then its name in braces: `5 { name } let`";
            ("`let` takes no `=` in SL", hint.into(), nodes.get(name), line())
        }
        "fn" => {
            let starts_line = previous.is_none_or(|previous| !same_line(previous, &nodes[0]));
            let after_name = previous.is_some_and(|it| matches!(it.kind, NodeKind::Ident(_)));
            (starts_line && !after_name && word(1).is_some()).then_some(())?;
            ("`fn` comes last in a definition", function_hint(), nodes.get(1), line())
        }
        _ => return None,
    };
    Some(Statement { message, hint, defines, length })
}
