//! Values of type `Any`, and the words that are resolved at run time because of them.

use super::{Body, Env, Known, Step};
use crate::check::session::{Action, Operand, Site};
use crate::ir::{Head, Intrinsic, Literal, ModuleId, Op, SiteId, Ty, Var};
use crate::syntax::{Name, Node, NodeKind};
use std::rc::Rc;

impl Body<'_> {
    /// A run-time value as an `Any`.
    pub(super) fn pack(&mut self, var: Var) -> Var {
        let ty = self.ty(var);
        self.infer.mark_computed(&ty);
        if ty == Ty::Any { var } else { self.emit_intrinsic(Intrinsic::Pack, &[var], Ty::Any) }
    }

    /// An `Any` as a value of this type, which is checked at run time.
    pub(super) fn cast(&mut self, var: Var, ty: Ty) -> Var {
        self.infer.mark_computed(&ty);
        if ty == Ty::Any { var } else { self.emit_intrinsic(Intrinsic::Cast, &[var], ty) }
    }

    /// Code that is checked at run time may take a value to have a more exact type than it was given,
    /// or more kinds of block. That is only sound for what never changes, so not for a pointer's cell.
    pub(super) fn note_pointees(&mut self, ty: &Ty) {
        match self.infer.shallow(ty) {
            Ty::App(Head::Ptr, cell) => {
                self.infer.default_to_integer(&cell[0]);
                self.infer.resolve(&cell[0]).walk(&mut |part| {
                    if self.checker.program.is_code(part) {
                        self.checker.closures.in_cells.extend(part.adt_id());
                    }
                });
            }
            other => other.args().iter().for_each(|arg| self.note_pointees(arg)),
        }
    }

    /// Makes the types of the blocks that have met one, from the next round on.
    pub(super) fn join_met_blocks(&mut self) {
        for (a, b) in std::mem::take(&mut self.met_blocks) {
            if [a, b].iter().any(|id| self.checker.session.blocks_in_cells.contains(id)) {
                let message = "these blocks are kept behind a pointer, so one that is checked at \
                               run time can't join them";
                self.refuse(message, "store the block in code that is compiled with the program");
            } else {
                self.checker.join_closures(a, b, self.here.span);
            }
        }
    }

    pub(super) fn add_site(&mut self, action: Action, env: &Env) -> SiteId {
        // Code that is checked at run time can name the type parameters, so they have to be known.
        self.found.flags.needs_types |= !self.params.is_empty();
        let mut detached = env.detached(None);
        detached.type_names = env.type_names.clone();
        let span = self.checker.texts.origin(self.here.span);
        self.checker.sites.push(Rc::new(Site { action, env: detached, span }));
        SiteId(self.checker.sites.len() as u32 - 1)
    }

    /// Leaves a word to run time. The outputs that mention a type parameter are `Any`.
    pub(super) fn dynamic_word(
        &mut self,
        name: &Rc<Name>,
        args: &[Var],
        outputs: &[Ty],
    ) -> Step<Vec<Var>> {
        let node = Node { kind: NodeKind::Word(name.clone()), span: name.span };
        let env = self.env.clone();
        self.dynamic(|operands| Action::Code(Rc::new([node]), operands), &env, args, outputs)
    }

    /// Leaves code of the compiler's own to run time.
    pub(super) fn dynamic_snippet(&mut self, code: &str, var: Var, output: Ty) -> Var {
        let (nodes, env) = (self.checker.snippet(code), Env::new(ModuleId::STANDARD));
        let results =
            self.dynamic(|operands| Action::Code(nodes, operands), &env, &[var], &[output]);
        results.expect("an `Any` is a run-time value")[0]
    }

    pub(super) fn dynamic_size(&mut self, var: Var) -> Var {
        self.dynamic_snippet("size", var, Ty::I64)
    }

    pub(super) fn dynamic(
        &mut self,
        action: impl FnOnce(Vec<Operand>) -> Action,
        env: &Env,
        args: &[Var],
        outputs: &[Ty],
    ) -> Step<Vec<Var>> {
        let (mut operands, mut passed) = (Vec::new(), Vec::new());
        for var in args {
            let is_number = matches!(self.known(*var), Known::BareInt { .. } | Known::Digits(_));
            operands.push(match self.literal_of(*var).cloned() {
                Some(literal) if is_number && matches!(self.ty(*var), Ty::Infer(_)) => {
                    Operand::Bare(literal)
                }
                Some(literal @ (Literal::Ident(_) | Literal::Str(_))) => {
                    Operand::Literal(literal, self.ty(*var))
                }
                _ => {
                    let var = self.materialise(*var)?;
                    passed.push(self.pack(var));
                    Operand::Passed
                }
            });
        }
        let site = self.add_site(action(operands), env);
        let results = self.emit_call(
            Op::Intrinsic(Intrinsic::Dynamic(site)),
            &passed,
            vec![Ty::Any; outputs.len()],
        );
        let typed =
            |(var, ty): (Var, &Ty)| if ty.is_generic() { var } else { self.cast(var, ty.clone()) };
        Ok(results.into_iter().zip(outputs).map(typed).collect())
    }

    /// Runs a site's word, now that the types of the values that were passed are known.
    pub(super) fn run_site(&mut self, site: &Site, passed: &[Var]) -> Step {
        let (Action::Code(_, operands) | Action::Format(operands)) = &site.action else {
            unreachable!("an `eval` has a text")
        };
        let mut passed = passed.iter().copied();
        let operand = |operand: &Operand| match operand {
            Operand::Passed => passed.next(),
            Operand::Literal(literal, ty) => Some(self.new_literal(literal.clone(), ty.clone())),
            Operand::Bare(literal) => Some(self.bare_number(literal)),
        };
        let args: Vec<Var> = operands.iter().filter_map(operand).collect();
        if let Action::Code(nodes, _) = &site.action {
            self.push_all(args);
            self.run_nodes(nodes, self.here.key);
        } else {
            let text = self.format_values(args[0], &args[1..])?;
            self.push(text);
        }
        Ok(())
    }
}
