//! The Rust in SL text: an `extern`'s expression, an `extern_type` and attributes. The front end has no
//! parser for those.

use proc_macro2::{TokenStream, TokenTree};
use sl_frontend::check::Checker;
use sl_frontend::diagnostic::Diagnostic;
use sl_frontend::ir::{Mode, Program};
use std::collections::BTreeMap;
use syn::{Expr, ExprBlock, ExprUnsafe, Stmt};

/// syn may recurse once for each token.
const MOST_TOKENS: usize = 5000;

pub struct Callee {
    pub tokens: TokenStream,
    pub form: Form,
    /// Whether it has a `Self` that no item of its own accounts for.
    pub names_self: bool,
}

/// What a call of it must look like.
pub enum Form {
    /// The arguments follow it directly, so `TABLE.get` is a method.
    Open,
    /// Likewise, so `!f` negates a result.
    Operator,
    /// It ends in a closure, whose inputs rustc must be helped to infer.
    Closure,
    /// A block, an `if` or the like, which could also be a statement.
    Block,
    /// It needs parentheses.
    Grouped,
}

impl Callee {
    /// The error says why the text is no expression.
    pub fn parse(text: &str) -> Result<Callee, String> {
        let (tokens, expression) = parse(text)?;
        let all = flattened(&tokens);
        let has =
            |word: &str| all.iter().any(|it| matches!(it, TokenTree::Ident(it) if it == word));
        let has_item = ["impl", "trait", "struct", "enum"].into_iter().any(has);
        Ok(Callee { form: form(&expression), names_self: has("Self") && !has_item, tokens })
    }
}

fn parse<T: syn::parse::Parse>(text: &str) -> Result<(TokenStream, T), String> {
    let tokens: TokenStream =
        text.parse().map_err(|_| "it has an unpaired bracket or quote, or a stray character")?;
    match flattened(&tokens).len() {
        0 => Err("it is empty".into()),
        1..=MOST_TOKENS => {
            Ok((tokens.clone(), syn::parse2(tokens).map_err(|error| error.to_string())?))
        }
        _ => Err(format!("it has more than the limit of {MOST_TOKENS} tokens")),
    }
}

fn flattened(tokens: &TokenStream) -> Vec<TokenTree> {
    let (mut all, mut streams) = (Vec::new(), vec![tokens.clone()]);
    while let Some(stream) = streams.pop() {
        for token in stream {
            if let TokenTree::Group(group) = &token {
                streams.push(group.stream());
            }
            all.push(token);
        }
    }
    all
}

fn form(expression: &Expr) -> Form {
    use Expr::*;
    match expression {
        _ if ends_in_closure(expression) => Form::Closure,
        Path(_) | Field(_) | Call(_) | MethodCall(_) | Index(_) | Paren(_) => Form::Open,
        Unary(_) | Binary(_) | Assign(_) | Range(_) | Return(_) => Form::Operator,
        Block(_) | Unsafe(_) | If(_) | Match(_) | ForLoop(_) | While(_) | Loop(_) => Form::Block,
        _ => Form::Grouped,
    }
}

fn ends_in_closure(expression: &Expr) -> bool {
    match expression {
        Expr::Closure(_) => true,
        Expr::Paren(inner) => ends_in_closure(&inner.expr),
        Expr::Block(ExprBlock { block, .. }) | Expr::Unsafe(ExprUnsafe { block, .. }) => {
            matches!(block.stmts.last(), Some(Stmt::Expr(last, None)) if ends_in_closure(last))
        }
        _ => false,
    }
}

/// The faults of the `extern_type`s and the attributes.
fn malformed(program: &Program) -> Vec<Diagnostic> {
    let attributes: BTreeMap<_, _> = program
        .prefaces()
        .flat_map(|it| &it.attributes)
        .map(|(text, span)| (*span, text))
        .collect();
    let attributes = attributes.into_iter().filter_map(|(span, text)| {
        let reason = parse::<syn::Meta>(text).err()?;
        Some(Diagnostic::error(span, format!("this is not a Rust attribute: {reason}")))
    });
    let types = program.adts.iter().filter_map(|adt| {
        let (text, span) = adt.rust_type.as_ref()?;
        let error = Diagnostic::error(
            *span,
            format!("this text is not one Rust type: {}", parse::<syn::Type>(text).err()?),
        );
        Some(error.with_hint("an `extern_type` takes a path, as in \"std::fs::File\""))
    });
    attributes.chain(types).collect()
}

/// Adds an error for each text that is not what it should be.
pub fn check_all(checker: &mut Checker) {
    // Whether a macro with errors is an expression is not known.
    let may_have_self = checker.program.options.mode == Mode::Macro
        && (checker.program.main.is_some() || checker.has_errors());
    let error = |(text, span)| {
        match Callee::parse(text) {
        Err(reason) => Some(
            Diagnostic::error(span, format!("this text is not one Rust expression: {reason}"))
                .with_hint("an `extern` takes a path, as in \"f64::cbrt\", or a closure, as in \"|n| n + 1\""),
        ),
        Ok(callee) if callee.names_self && !may_have_self => Some(
            Diagnostic::error(span, "there is no `Self` here").with_hint(
                "write the type's name; only an `sl!` that is an expression sees the `impl` around it",
            ),
        ),
        Ok(_) => None,
    }
    };
    let errors: Vec<_> =
        checker.extern_texts().filter_map(error).chain(malformed(&checker.program)).collect();
    for error in errors {
        let place = checker.diagnostics.partition_point(|it| it.span < error.span);
        checker.diagnostics.insert(place, error);
    }
}
