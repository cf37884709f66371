//! The text of an `extern`, which is one Rust expression. The front end has no parser for that.

use proc_macro2::{TokenStream, TokenTree};
use sl_frontend::check::Checker;
use sl_frontend::diagnostic::Diagnostic;
use sl_frontend::ir::Mode;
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
    /// The arguments follow it directly. So `TABLE.get` is a method, and `!f` negates a result.
    Open,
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
        let tokens: TokenStream = text
            .parse()
            .map_err(|_| "it has an unpaired bracket or quote, or a stray character")?;
        let all = flattened(&tokens);
        if all.is_empty() {
            return Err("it is empty".into());
        } else if all.len() > MOST_TOKENS {
            return Err(format!("it has more than the limit of {MOST_TOKENS} tokens"));
        }
        let expression = syn::parse2(tokens.clone()).map_err(|error| error.to_string())?;
        let has =
            |word: &str| all.iter().any(|it| matches!(it, TokenTree::Ident(it) if it == word));
        let has_item = ["impl", "trait", "struct", "enum"].into_iter().any(has);
        Ok(Callee { form: form(&expression), names_self: has("Self") && !has_item, tokens })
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
        Unary(_) | Binary(_) | Assign(_) | Range(_) | Return(_) => Form::Open,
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

/// Adds an error for each text that can't be called.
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
    let errors: Vec<_> = checker.extern_texts().filter_map(error).collect();
    for error in errors {
        let place = checker.diagnostics.partition_point(|it| it.span < error.span);
        checker.diagnostics.insert(place, error);
    }
}
