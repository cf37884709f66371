//! Moves a value out of a pointer's cell when a new one is stored there before anyone can look.
//! The value then has one owner, so words change it in place.

use super::values::Buffers;
use super::{Effect, Effects};
use crate::ir::{Block, Function, Intrinsic, Mode, Op, Program};
use crate::words::Word;

pub(super) fn run(program: &Program, effects: &Effects, function: &Function, body: &mut Block) {
    // A failure or an interruption would leave the cell empty, so the pointer must not outlive one.
    let allowed = match program.options.mode {
        _ if program.options.interactive => return,
        Mode::Program => Effect::Partial,
        Mode::Library | Mode::Macro => Effect::Total,
    };
    let mut buffers = Buffers::new(program);
    body.walk_blocks_mut(&mut |block| {
        let mut load = None;
        for index in 0..block.stmts.len() {
            let stmt = &block.stmts[index];
            match (&stmt.op, load) {
                (Op::Word(Word::Deref), _) => {
                    load = buffers.are_in(function.ty(stmt.results[0])).then_some(index);
                }
                (Op::Word(Word::Store), Some(at)) if block.stmts[at].args[0] == stmt.args[1] => {
                    block.stmts[at].op = Op::Intrinsic(Intrinsic::TakeCell);
                    block.stmts[index].op = Op::Intrinsic(Intrinsic::RestoreCell);
                    load = None;
                }
                (_, Some(_)) => {
                    let stays = !stmt.may_leave();
                    load = load
                        .filter(|_| stays && effects.of_stmt(program, function, stmt) <= allowed);
                }
                (_, None) => {}
            }
        }
    });
}
