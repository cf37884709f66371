//! Code that is checked while the program runs, on values that were `Any`.

use crate::check::body::passes::Ending;
use crate::check::body::{Body, Step};
use crate::ir::{Ty, Var};
use crate::source::Span;

impl Body<'_> {
    pub(super) fn run_time_inputs(&mut self, types: &[Ty]) -> Vec<Var> {
        let input = |ty: &Ty| {
            let ty = self.reopened(&self.checker.closures.current(ty));
            let var = self.add_input(ty);
            self.vars[var.0 as usize].span = Span::default();
            var
        };
        types.iter().map(input).collect()
    }

    pub(super) fn end_text(&mut self, outputs: Option<&[Ty]>, is_entry: bool) -> Step {
        if let Some(outputs) = outputs {
            let outputs: Vec<Ty> =
                outputs.iter().map(|ty| self.checker.closures.current(ty)).collect();
            let values = self.leave(&outputs, "the text", &self.types_text(&outputs), None)?;
            self.push_all(values);
        }
        if is_entry { self.show_stack() } else { Ok(()) }
    }

    pub(super) fn leave_as_any(&mut self, ending: &mut Ending) -> Step {
        ending.types = vec![Ty::array(Ty::Any)];
        if !self.dead {
            let index = self.open_all(Some(&Ty::Any))?;
            ending.values = vec![self.stack.slots[index].var];
        }
        Ok(())
    }
}
