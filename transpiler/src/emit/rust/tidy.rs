//! Rewrites that keep the meaning and give the forms that a person would write.

use super::inline::defines_just;
use super::{Binary, Block, Expr, Kind, Local, Operands, Pattern, Unary};
use proc_macro2::Ident;

pub fn tidy(block: &mut Block) {
    for part in block.guard.iter_mut().chain(&mut block.tail) {
        expression(part);
    }
    for mut stmt in std::mem::take(&mut block.stmts) {
        let after = drops_after_loop(&mut stmt);
        expression(&mut stmt);
        let is_idle = matches!(stmt.kind, Kind::Assign) && stmt.args[0].same_as(&stmt.args[1]);
        let rest = after_jump(&mut stmt);
        block.stmts.extend((!is_idle).then_some(stmt).into_iter().chain(rest).chain(after));
    }
    if let Some(last) = block.stmts.last_mut().filter(|_| block.tail.is_none()) {
        let rest = leave_first(last);
        block.stmts.extend(rest);
    }
    // Without the idle statements, a definition may come to stand just before its value.
    while let Some(tail) = &mut block.tail
        && let Some(mut last) = block.stmts.pop_if(|last| defines_just(last, tail))
    {
        tail.replace(last.args.remove(0));
    }
}

/// Of a `match` with two arms, the one that can be tried alone because the other passes `test`.
fn main_arm(expr: &Expr, test: fn(&Block) -> bool) -> Option<usize> {
    let (Kind::Match, [first, second]) = (&expr.kind, &expr.blocks[..]) else { return None };
    let are_apart = first.pattern_head().zip(second.pattern_head()).is_some_and(|(a, b)| a != b);
    match (test(first), test(second)) {
        _ if first.guard.is_some() => None,
        (false, true) => Some(0),
        (true, false) if are_apart => Some(1),
        _ => None,
    }
}

/// `let x = match y { Some(z) => z, None => break }` is `let Some(x) = y else { break }`.
fn let_else(name: Local, value: &mut Expr) -> Option<Expr> {
    let binds_nothing = |arm: &Block| arm.pattern.iter().all(|it| it.locals().is_empty());
    let main =
        main_arm(value, Block::diverges).filter(|&it| binds_nothing(&value.blocks[1 - it]))?;
    let arm = &value.blocks[main];
    let result =
        arm.only_value().filter(|it| arm.binds(it) && value.args[0].is_place())?.as_local();
    let mut pattern = value.blocks.remove(main).pattern?;
    pattern.each_binding(&mut |binding| match binding {
        Pattern::Bind(local) | Pattern::BindRef(local) if Some(*local) == result => *local = name,
        _ => {}
    });
    Some(Expr { kind: Kind::LetElse(pattern), ..value.take() })
}

/// Takes the statements out of an `else` that follows a block which never ends.
fn after_jump(stmt: &mut Expr) -> Vec<Expr> {
    match (&stmt.kind, &mut stmt.blocks[..]) {
        (Kind::If, [first, second]) if first.diverges() => std::mem::take(&mut second.stmts),
        _ => Vec::new(),
    }
}

/// `if a { … } else { break }`, as a block's last statement, is `if !a { break } …`.
fn leave_first(stmt: &mut Expr) -> Vec<Expr> {
    let (Kind::If, [first, second]) = (&stmt.kind, &mut stmt.blocks[..]) else { return Vec::new() };
    if !second.only_breaks() || first.tail.is_some() || first.diverges() {
        return Vec::new();
    }
    std::mem::swap(first, second);
    stmt.args[0] = negated(stmt.args[0].take());
    std::mem::take(&mut second.stmts)
}

fn expression(expr: &mut Expr) {
    expr.args.iter_mut().for_each(expression);
    if matches!(expr.kind, Kind::Loop | Kind::For) {
        drop_last_continue(&mut expr.blocks[0]);
    }
    expr.blocks.iter_mut().for_each(tidy);
    let simpler = match expr.kind {
        // Rust looks through a smart pointer for a field, and for a reference of a known type.
        Kind::Field(_) | Kind::Unary(Unary::Ref)
            if expr.args[0].is_unary(Unary::Unbox) && (expr.known || expr.is_place()) =>
        {
            expr.args[0] = expr.args[0].args.remove(0);
            return expression(expr);
        }
        Kind::Unary(operator) => unary(operator, &mut expr.args[0]),
        Kind::Binary(operator @ (Binary::Eq | Binary::Ne), _) => equality(operator, &mut expr.args),
        Kind::Binary(Binary::Add, Operands::Integers(..)) => successor(&mut expr.args),
        Kind::Closure(None) => function_path(&expr.blocks[0]),
        Kind::Let(Pattern::Bind(name)) => let_else(name, &mut expr.args[0]),
        Kind::Block if expr.blocks[0].stmts.is_empty() => expr.blocks[0].tail.take(),
        Kind::If => branch(expr),
        Kind::Match if is_of_bool(expr) => bool_match(expr),
        Kind::Match => pattern_test(expr),
        Kind::Loop => while_loop(&mut expr.blocks[0]).or_else(|| while_let(&mut expr.blocks[0])),
        _ => None,
    };
    if let Some(simpler) = simpler {
        expr.replace(simpler);
    }
}

fn unary(operator: Unary, operand: &mut Expr) -> Option<Expr> {
    let cancels = match operator {
        Unary::Ref => operand.is_unary(Unary::Deref),
        Unary::Deref => operand.is_unary(Unary::Ref),
        Unary::Not => return Some(negated(operand.take())),
        _ => false,
    };
    cancels.then(|| operand.args.remove(0))
}

fn negated(mut condition: Expr) -> Expr {
    use Binary::*;
    if let Some(value) = condition.as_bool() {
        return Expr::atom(!value);
    }
    if condition.is_unary(Unary::Not) {
        return condition.args.remove(0);
    }
    if let Kind::Method(name, _) = &mut condition.kind {
        let opposites = [["is_some", "is_none"], ["is_ok", "is_err"]];
        if let Some([a, b]) = opposites.into_iter().find(|pair| pair.iter().any(|it| name == it)) {
            *name = Ident::new(if name == a { b } else { a }, name.span());
            return condition;
        }
    }
    if let Kind::Binary(operator, operands) = &mut condition.kind {
        // With NaN, neither `<` nor `>=` holds. A user's `!=` may be anything.
        let opposites: &[_] = match operands {
            Operands::Floats | Operands::Plain => &[(Eq, Ne)],
            Operands::Integers(..) => &[(Eq, Ne), (Lt, Ge), (Gt, Le)],
            Operands::Other => &[],
        };
        if let Some(&(a, b)) = opposites.iter().find(|(a, b)| operator == a || operator == b) {
            *operator = if *operator == a { b } else { a };
            return condition;
        }
    }
    condition.unary(Unary::Not)
}

/// `x == true` is `x`, and `*a == *b` is `a == b`.
fn equality(operator: Binary, sides: &mut [Expr]) -> Option<Expr> {
    if sides.iter().all(|side| side.is_unary(Unary::Deref)) {
        sides.iter_mut().for_each(|side| *side = side.args.remove(0));
        return None;
    }
    let (index, value) = (0..2).find_map(|index| Some((index, sides[index].as_bool()?)))?;
    let other = sides[1 - index].take();
    Some(if value == (operator == Binary::Eq) { other } else { negated(other) })
}

/// The end of a range: `x.wrapping_sub(1) + 1` is `x`.
fn successor(sides: &mut [Expr]) -> Option<Expr> {
    let [left, right] = sides else { return None };
    let cancels = (matches!(&left.kind, Kind::Method(name, _) if name == "wrapping_sub")
        || matches!(left.kind, Kind::Binary(Binary::Sub, _)))
        && [&left.args[1], right].iter().all(|it| it.as_number() == Some(1.0));
    cancels.then(|| left.args.remove(0))
}

fn branch(expr: &mut Expr) -> Option<Expr> {
    let constant = |block: &Block| block.only_value().and_then(Expr::as_bool);
    let plain = |block: &Block| block.only_value().is_some_and(|it| it.blocks.is_empty());
    let [first, second] = &mut expr.blocks[..] else { return None };
    let condition = &mut expr.args[0];
    let logic = |left: Expr, operator, right: &mut Block| {
        right.tail.take().map(|right| left.binary(operator, Operands::Other, right))
    };
    match (constant(first), constant(second)) {
        (Some(true), Some(false)) => return Some(condition.take()),
        (Some(false), Some(true)) => return Some(negated(condition.take())),
        (Some(true), None) if plain(second) => return logic(condition.take(), Binary::Or, second),
        (None, Some(false)) if plain(first) => return logic(condition.take(), Binary::And, first),
        _ => {}
    }
    if first.is_empty() && second.is_empty() {
        return Some(Expr::define(Pattern::Wildcard, condition.take()));
    }
    if first.is_empty() {
        std::mem::swap(first, second);
        *condition = negated(condition.take());
    }
    if second.is_empty() && first.only_part().is_some_and(Expr::is_lone_if) {
        let mut inner = first.stmts.pop().or(first.tail.take())?;
        inner.args[0] = condition.take().binary(Binary::And, Operands::Other, inner.args[0].take());
        return Some(inner);
    }
    None
}

fn drop_last_continue(block: &mut Block) {
    match block.stmts.last_mut().filter(|_| block.tail.is_none()) {
        Some(Expr { kind: Kind::Continue, .. }) => {
            block.stmts.pop();
            drop_last_continue(block);
        }
        Some(Expr { kind: Kind::If | Kind::Match, blocks, .. }) => {
            blocks.iter_mut().for_each(drop_last_continue);
        }
        _ => {}
    }
}

/// Takes the `drop`s out of a loop that starts with its only way out, so that it can be a `while`.
fn drops_after_loop(stmt: &mut Expr) -> Vec<Expr> {
    let is_drop = |it: &Expr| matches!(&it.kind, Kind::Call(path) if path.to_string() == "drop");
    let is_exit = |block: &&mut Block| match &block.stmts[..] {
        [drops @ .., last] => {
            matches!(last.kind, Kind::Break) && last.args.is_empty() && drops.iter().all(is_drop)
        }
        [] => false,
    };
    let mut breaks = 0;
    if matches!(stmt.kind, Kind::Loop) {
        stmt.walk(&mut |it| breaks += usize::from(matches!(it.kind, Kind::Break)));
    }
    let first = stmt.blocks.first_mut().filter(|_| breaks == 1).and_then(|it| it.stmts.first_mut());
    let exit = first
        .filter(|it| matches!(it.kind, Kind::If))
        .and_then(|it| it.blocks.iter_mut().find(is_exit));
    exit.map_or(Vec::new(), |exit| exit.stmts.drain(..exit.stmts.len() - 1).collect())
}

/// A loop that starts by testing whether to leave.
fn while_loop(body: &mut Block) -> Option<Expr> {
    let test = body.stmts.first().filter(|it| matches!(it.kind, Kind::If))?;
    let exit = test.blocks.iter().position(Block::only_breaks)?;
    let jumps = |it: &Expr| matches!(it.kind, Kind::Break | Kind::Continue);
    if test.args[0].contains(&jumps) || test.blocks[1 - exit].only_breaks() {
        return None;
    }
    let mut test = body.stmts.remove(0);
    let mut pass = test.blocks.remove(1 - exit);
    pass.stmts.append(&mut body.stmts);
    let condition = test.args.remove(0);
    let condition = if exit == 0 { negated(condition) } else { condition };
    Some(Expr::new(Kind::While, [condition]).with_blocks([pass]))
}

/// A loop that is one `match`, of which one arm leaves.
fn while_let(body: &mut Block) -> Option<Expr> {
    let stays = main_arm(body.only_part()?, Block::only_breaks)?;
    let mut test = body.stmts.pop()?;
    Some(Expr::new(Kind::While, test.args).with_blocks([test.blocks.remove(stays)]))
}

/// `|x| f(x)` is `f`. The runtime's functions are left alone, as their operands may be coerced.
fn function_path(closure: &Block) -> Option<Expr> {
    let value =
        closure.only_value().filter(|_| matches!(closure.pattern, Some(Pattern::Bind(_))))?;
    match (&value.kind, &value.args[..]) {
        (Kind::Call(path) | Kind::Variant(_, path), [only])
            if closure.binds(only) && !value.coerces && !path.to_string().starts_with("rt ") =>
        {
            Some(Expr::atom(path))
        }
        _ => None,
    }
}

fn is_of_bool(expr: &Expr) -> bool {
    matches!(expr.blocks[0].pattern_head().as_deref(), Some("true" | "false"))
        && expr.blocks.iter().all(|arm| arm.guard.is_none())
}

/// A `match` of a `bool` is an `if`.
fn bool_match(expr: &mut Expr) -> Option<Expr> {
    if !expr.blocks[0].pattern_head()?.parse::<bool>().ok()? {
        expr.blocks.reverse();
    }
    expr.blocks.iter_mut().for_each(|arm| arm.pattern = None);
    expr.kind = Kind::If;
    branch(expr)
}

/// A `match` that only says whether its first pattern fits.
fn pattern_test(expr: &mut Expr) -> Option<Expr> {
    let answer = |arm: &Block| arm.only_value().and_then(Expr::as_bool);
    let [first, second] = &expr.blocks[..] else { return None };
    let fits = answer(first).filter(|fits| answer(second) == Some(!fits))?;
    let arm = Block { tail: None, ..expr.blocks.remove(0) };
    let test = Expr::new(Kind::Matches, expr.args.pop()).with_blocks([arm]);
    Some(if fits { test } else { negated(test) })
}
