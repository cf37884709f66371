//! Sends a text that is formatted only to be printed, or to be added to another, there directly.

use super::{Block, Expr, Kind, Local, Locals, Sink, Unary};

pub fn redirect_formats(body: &mut Block, locals: &Locals) {
    body.walk_mut(&mut |call| {
        if let Some(sink) = sink_of(call, locals) {
            let text = call.args.pop().into_iter().flat_map(|it| it.args).flat_map(|it| it.args);
            call.args.extend(text);
            call.kind = Kind::Format(sink);
        }
    });
}

fn sink_of(call: &Expr, locals: &Locals) -> Option<Sink> {
    let (last, others) = call.args.split_last()?;
    let text = last
        .args
        .first()
        .filter(|it| last.is_unary(Unary::Ref) && matches!(it.kind, Kind::Format(Sink::Text)))?;
    let sources = |expr: &Expr| -> Vec<Local> {
        expr.locals().into_iter().flat_map(|it| locals.with_roots(it)).collect()
    };
    match (&call.kind, others) {
        (Kind::Call(path), []) if path.to_string() == "rt :: print" => Some(Sink::Print),
        // The values are worked out while the target is being written, so they can't read it, fail or leave.
        (Kind::Method(name, _), [target]) if name == "append" => {
            let changed = sources(target);
            let is_apart = !sources(text).iter().any(|it| changed.contains(it));
            (is_apart && !text.contains(&|it| it.acts || !it.blocks.is_empty()))
                .then_some(Sink::Append)
        }
        _ => None,
    }
}
