//! The words for a definition and for the stack, as hover and completion show them.
//! It knows no protocol: its texts are Markdown.

use super::symbols::{Kind, Symbol};
use super::target::Target;
use super::{Analysis, MAIN};
use crate::edit::range_of;
use crate::highlight::{Class, class_of_word};
use crate::markdown;
use sl_frontend::check::{Finding, IndexEntry};
use sl_frontend::source::{FileId, Span};
use sl_frontend::words::TYPES;
use std::ops::Range;

/// How many members of a type or a trait a hover lists.
const MEMBERS_SHOWN: usize = 20;

fn fenced(label: &str, code: &str) -> String {
    format!("```{label}\n{code}\n```")
}

impl Kind {
    /// The word that defines one.
    pub fn keyword(self) -> &'static str {
        match self {
            Kind::Function => "fn",
            Kind::Constant => "const",
            Kind::Struct => "struct",
            Kind::Union => "union",
            Kind::Enum => "enum",
            Kind::Alias => "alias",
            Kind::ExternType => "extern_type",
            Kind::Trait => "trait",
            Kind::Field => "field",
            Kind::Variant => "variant",
            Kind::Method | Kind::MethodBody => "method",
            Kind::Impl => "impl",
            Kind::Module(_) => "module",
            Kind::Test => "test",
            Kind::Local => "let",
            Kind::TypeParameter => "parameter",
        }
    }
}

impl Analysis {
    /// What the name at this offset means, and the stack before and after its word.
    pub fn hover(&self, offset: usize) -> Option<(Range<usize>, String)> {
        let (occurrence, entry) = (self.occurrence_at(offset), self.entry_at(offset));
        let mut parts = Vec::new();
        if let Some(target) = occurrence.map(|it| it.target) {
            parts.push(fenced("sl", &self.heading(target)));
            parts.extend(self.documentation(target));
        }
        let sides =
            entry.into_iter().flat_map(|it| [("before:", &it.before), ("after: ", &it.after)]);
        let lines = Vec::from_iter(sides.filter_map(|(side, stack)| {
            Some(format!("{side} {}", stack.as_ref()?.text_with_names(&self.checker.program)))
        }));
        parts.extend((!lines.is_empty()).then(|| fenced("text", &lines.join("\n"))));
        let span = occurrence.map(|it| it.span).or(entry.map(|it| it.span))?;
        (!parts.is_empty()).then(|| (range_of(span), parts.join("\n\n")))
    }

    /// Of a block or an array, only the brackets count.
    fn entry_at(&self, offset: usize) -> Option<&IndexEntry> {
        self.index.entries.iter().find(|entry| {
            let range = range_of(entry.span);
            match self.text(entry.span).starts_with(['{', '[']) {
                true => offset == range.start || offset + 1 == range.end,
                false => range.contains(&offset),
            }
        })
    }

    pub(crate) fn class(&self, target: Target) -> Class {
        match target {
            Target::File(_) => Class::Module,
            Target::Word(word) => class_of_word(word),
            Target::Type(_) => Class::Type,
            Target::Trait(_) => Class::Trait,
            Target::Symbol(id) => match self.symbols[id].kind {
                Kind::Function | Kind::Test => Class::Function,
                Kind::Constant => Class::Constant,
                Kind::Struct | Kind::Union | Kind::Enum | Kind::Alias | Kind::ExternType => {
                    Class::Type
                }
                Kind::Trait | Kind::Impl => Class::Trait,
                Kind::Field => Class::Field,
                Kind::Variant => Class::Variant,
                Kind::Method | Kind::MethodBody => Class::Method,
                Kind::Module(_) => Class::Module,
                Kind::Local => Class::Variable,
                Kind::TypeParameter => Class::TypeParameter,
            },
        }
    }

    fn one_line(&self, span: Option<Span>) -> String {
        let lines = span.map_or("", |span| self.text(span)).lines();
        let code = lines.map(|line| line.split("//").next().unwrap_or_default());
        Vec::from_iter(code.flat_map(str::split_whitespace)).join(" ")
    }

    /// Its effect or its type, on one line. It may be empty.
    pub fn detail(&self, symbol: &Symbol) -> String {
        let program = &self.checker.program;
        let constant = |top_level: bool| {
            let constants = program.constants.iter().rev();
            let mut all = constants.filter(|it| {
                (&it.name, it.module, it.top_level) == (&symbol.name, symbol.module, top_level)
            });
            all.next().map(|it| program.type_name(&it.ty, &[]))
        };
        let binding = || {
            self.index.findings.iter().find_map(|(span, finding)| match finding {
                Finding::Binding(ty) if *span == symbol.span => Some(ty.clone()),
                _ => None,
            })
        };
        let types = self.one_line(symbol.types);
        match symbol.kind {
            Kind::Constant => constant(true).unwrap_or_default(),
            Kind::Local if symbol.extent.start < symbol.span.start => {
                constant(false).unwrap_or_default()
            }
            Kind::Local => binding().unwrap_or_default(),
            Kind::Variant if !types.is_empty() => format!("({types})"),
            Kind::Impl => String::new(),
            _ => types,
        }
    }

    /// Its name, with its type parameters.
    pub(crate) fn full_name(&self, symbol: &Symbol) -> String {
        match symbol.params {
            Some(_) => format!("{}<{}>", symbol.name, self.one_line(symbol.params)),
            None => symbol.name.to_string(),
        }
    }

    pub(super) fn short_heading(&self, target: Target) -> String {
        match target {
            Target::Symbol(id) => self.detail(&self.symbols[id]),
            Target::Word(word) => word.entry().effect.into(),
            _ => String::new(),
        }
    }

    fn heading(&self, target: Target) -> String {
        let symbol = match target {
            Target::Symbol(id) => &self.symbols[id],
            Target::File(file) => {
                let name = self.file(file).name.rsplit('/').next().unwrap_or_default();
                return format!("::{} module", name.trim_end_matches(".sl"));
            }
            Target::Word(word) => return format!("{} {}", word.name(), word.entry().effect),
            Target::Type(index) => return TYPES[index].names.join(" "),
            Target::Trait(standard) => return format!("::{} trait", standard.name()),
        };
        let line = |symbol: &Symbol| {
            let (name, detail) = (self.full_name(symbol), self.detail(symbol));
            match symbol.kind {
                _ if detail.is_empty() => name,
                Kind::Variant => name + &detail,
                Kind::Field | Kind::Local | Kind::Constant => format!("{name}: {detail}"),
                _ => format!("{name} {detail}"),
            }
        };
        match symbol.kind {
            Kind::Module(_) => format!("::{} module", symbol.name),
            Kind::Alias | Kind::ExternType => {
                format!("{} // {}", line(symbol), symbol.kind.keyword())
            }
            Kind::Struct | Kind::Union | Kind::Enum | Kind::Trait => {
                let shown =
                    symbol.members.iter().take(MEMBERS_SHOWN).map(|id| line(&self.symbols[*id]));
                let more = (symbol.members.len() > MEMBERS_SHOWN).then(|| "// …".to_string());
                let members = String::from_iter(shown.chain(more).map(|it| format!("    {it}\n")));
                format!("{{\n{members}}} ::{} {}", self.full_name(symbol), symbol.kind.keyword())
            }
            _ => line(symbol),
        }
    }

    pub(super) fn documentation(&self, target: Target) -> Option<String> {
        let parts = match target {
            Target::Symbol(id) => vec![self.symbols[id].comment()],
            Target::File(file) => Vec::from_iter(self.introduction(file).filter(|_| file != MAIN)),
            Target::Word(word) => {
                let entry = word.entry();
                let mut example = entry.example.to_string();
                if !entry.leaves.is_empty() {
                    example += &format!("  // leaves {}", entry.leaves);
                }
                vec![entry.description.into(), fenced("sl", &example)]
            }
            Target::Type(index) => vec![TYPES[index].description.into()],
            Target::Trait(standard) => {
                let names = standard.methods().map(|it| it.name());
                let names = names.chain(standard.parents().iter().map(|it| it.name()));
                let names = Vec::from_iter(names.map(|name| format!("`{name}`"))).join(", ");
                vec![if names.is_empty() {
                    "A standard trait.".into()
                } else {
                    format!("A standard trait, with {names}.")
                }]
            }
        };
        Some(parts.join("\n\n")).filter(|it| !it.is_empty()).map(|it| markdown::defused(&it))
    }

    /// The plain comment that a file starts with.
    pub(crate) fn introduction(&self, file: FileId) -> Option<String> {
        let lines = self
            .file(file)
            .text
            .lines()
            .skip_while(|it| it.starts_with("#!") || it.trim().is_empty());
        let comments =
            lines.map_while(|line| line.strip_prefix("//").filter(|it| !it.starts_with('/')));
        let lines =
            Vec::from_iter(comments.map(|line| line.strip_prefix([' ', '!']).unwrap_or(line)));
        (!lines.is_empty()).then(|| markdown::closed(&lines.join("\n")))
    }
}
