//! Typed blocks: making one of any other block, and running one.
//!
//! The block is checked where it is written, on a stack of its own. Once the body's types are settled,
//! it is lifted out into a function whose last parameters are the values that it uses.

use super::eval;
use crate::check::Checker;
use crate::check::body::{Body, Flag, Halt, Known, Step, coerce};
use crate::ir::{self, Block, Exit, FnId, FunctionKind, Op, Stmt, Ty, Var, VarInfo};
use crate::words::StdTrait;

/// A block that is to become a function. Until then, `Op::Bind` has its index in place of an id.
pub struct Lifted {
    inputs: Vec<Var>,
    captures: Vec<Var>,
    result: Var,
    pub body: Block,
}

/// `code` as a typed block of this type, unless it is no block.
pub fn bind(cx: &mut Body, code: Var, ty: &Ty) -> Step<Option<Var>> {
    let Some([inputs, outputs]) = ty.block_sides() else { return Ok(None) };
    if !is_untyped_block(cx, code) {
        return Ok(None);
    }
    let inputs: Vec<Var> = inputs.iter().map(|ty| cx.new_var(ty.clone())).collect();
    let (mut path, here) = (cx.fork(), cx.here.clone());
    cx.here.span = cx.ir.info(code).span;
    let left = cx.within(&mut path, |cx| {
        eval::on_own_stack(cx, |cx| {
            cx.stack.push_all(inputs.iter().copied());
            eval::run_to(cx, code, outputs, "this block")
        })
    });
    cx.here = here;
    let values = match left {
        _ if cx.ir.is_dead() => return Ok(Some(cx.new_var(ty.clone()))),
        _ if path.block.has_ended() => Vec::new(),
        Ok(values) => values,
        Err(halt) => return cx.excuse(halt, ty.clone()).map(Some),
    };
    let body = path.block.close(Exit::Yield(values));
    let result = cx.new_var(ty.clone());
    cx.ir.copy_span(result, code);
    let captures = captures(cx.ir.vars(), &inputs, &body);
    let types = (0..cx.params.len() as u32).map(Ty::Param).collect();
    cx.add_stmt(Op::Bind(FnId(cx.lifted.len() as u32), types), captures.clone(), vec![result]);
    cx.lifted.push(Lifted { inputs, captures, result, body });
    Ok(Some(result))
}

pub fn is_untyped_block(cx: &Body, var: Var) -> bool {
    let ty = cx.ty(var);
    let is_callable = |index| cx.solver().bound_of(index, StdTrait::Callable.into()).is_some();
    matches!(cx.ir.known(var), Known::Block(_))
        || cx.checker.program.is_code(&ty)
        || matches!(ty, Ty::Param(index) if is_callable(index))
}

fn captures(vars: &[VarInfo], inputs: &[Var], body: &Block) -> Vec<Var> {
    let mut stmts = body.stmts.clone();
    stmts.push(Stmt::new(
        Op::MakeArray,
        body.exit.values().to_vec(),
        Vec::new(),
        Default::default(),
    ));
    ir::free_values(vars, &stmts).into_iter().filter(|var| !inputs.contains(var)).collect()
}

pub fn run(cx: &mut Body, code: Var) -> Step {
    let ty = cx.ty(code);
    let [inputs, outputs] = ty.block_sides().ok_or(Halt::Opaque)?;
    let args = cx.take(inputs.len())?;
    let results = match coerce::coerce_all(cx, &args, inputs) {
        Ok(args) => cx.emit_call(Op::Run, &[&args[..], &[code]].concat(), outputs.to_vec()),
        Err(halt) => {
            cx.findings.raise(Flag::Broken);
            outputs.iter().map(|ty| cx.excuse(halt, ty.clone())).collect::<Step<_>>()?
        }
    };
    cx.stack.push_all(results);
    Ok(())
}

/// Makes a function of each block that `body` binds. It is part of `home`, and has these values.
pub fn lift(checker: &mut Checker, home: FnId, vars: &[VarInfo], body: &mut Block, all: &[Lifted]) {
    body.walk_blocks_mut(&mut |block| {
        for stmt in &mut block.stmts {
            let Op::Bind(id, _) = &mut stmt.op else { continue };
            let Lifted { inputs, captures, result, body } = &all[id.0 as usize];
            let (mut body, mut params) = (body.clone(), [&inputs[..], captures].concat());
            lift(checker, home, vars, &mut body, all);
            let VarInfo { ty, span, .. } = &vars[result.0 as usize];
            let ir::Function { name, module, type_params, .. } = &checker.program[home];
            let (name, module, type_params) = (name.clone(), *module, type_params.clone());
            *id = checker.add_function(&name, module, *span);
            let function = &mut checker.program[*id];
            function.vars = ir::renumber(vars, &mut params, &mut body);
            function.outputs = ty.args()[inputs.len()..].to_vec();
            function.kind = FunctionKind::Block { inputs: inputs.len() };
            (function.type_params, function.params) = (type_params, params);
            function.body = ir::Body::Code(body);
        }
    });
}
