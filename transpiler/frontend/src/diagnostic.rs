//! Errors and warnings, as data. Each entry point shows them in its own way.
//! It knows no terminal and no other phase.

use crate::source::Span;

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lint {
    AlwaysTrue,
    Deprecated,
    GrowingLoop,
    LoopUnderflow,
    NotExported,
    ShadowedOperator,
    UnknownDirective,
    UnknownTrait,
    UnreachableArm,
    UnusedBlock,
}

impl Lint {
    /// In the order of the variants.
    pub const NAMES: [&str; 10] = [
        "always_true",
        "deprecated",
        "growing_loop",
        "loop_underflow",
        "not_exported",
        "shadowed_operator",
        "unknown_directive",
        "unknown_trait",
        "unreachable_arm",
        "unused_block",
    ];

    /// The name that messages show and `#allow` takes.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

/// A further fact, with a place of its own or none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    pub message: String,
    pub span: Option<Span>,
}

/// An edit that does what a hint says, where that leaves no choice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub span: Span,
    pub text: String,
}

/// The two sides of a stack fault, as types with the top last.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stacks {
    pub wanted: String,
    pub found: String,
}

/// An error or a warning. It is boxed, so a `Result` that may hold one stays small.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Details {
    pub severity: Severity,
    /// Set for a warning, also for one that `--deny-warnings` made an error.
    pub lint: Option<Lint>,
    pub message: String,
    pub span: Span,
    pub stacks: Option<Stacks>,
    pub notes: Vec<Note>,
    pub hints: Vec<String>,
    pub fix: Option<Fix>,
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl std::ops::DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            lint: None,
            message: message.into(),
            span,
            stacks: None,
            notes: Vec::new(),
            hints: Vec::new(),
            fix: None,
        }))
    }

    pub fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        let mut warning = Self::error(span, message);
        warning.severity = Severity::Warning;
        warning.lint = Some(lint);
        warning
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn with_stacks(mut self, wanted: impl Into<String>, found: impl Into<String>) -> Self {
        let shown = |types: String| if types.is_empty() { "nothing".into() } else { types };
        self.stacks = Some(Stacks { wanted: shown(wanted.into()), found: shown(found.into()) });
        self
    }

    pub fn with_note(mut self, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span: None });
        self
    }

    pub fn with_note_at(mut self, span: Span, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span: Some(span) });
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Offers to put `text`, if there is one, in the place of `span`.
    pub fn with_fix(mut self, span: Span, text: Option<impl Into<String>>) -> Self {
        self.fix = text.map(|text| Fix { span, text: text.into() });
        self
    }

    /// Adds the hint unless there is a better one already.
    pub fn or_hint(self, hint: Option<impl Into<String>>) -> Self {
        let hint = hint.filter(|_| self.hints.is_empty());
        self.with_hints(hint.map(Into::into))
    }

    pub fn with_hints(mut self, hints: impl IntoIterator<Item = String>) -> Self {
        self.hints.extend(hints);
        self
    }
}
