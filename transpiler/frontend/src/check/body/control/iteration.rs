//! The words that run a block on each element: `map`, `filter`, `each`, the folds, `any` and `all`.

use super::blocks::Jumps;
use super::loops::Shape;
use crate::check::body::infer::Kind;
use crate::check::body::{Body, Halt, Step};
use crate::check::generics::Resolution;
use crate::ir::{Block, Bound, Exit, Head, Op, Source, Stage, StageKind, Ty, Var};
use crate::words::{StdTrait, Word};

/// Where elements come from.
#[derive(Clone)]
struct Items {
    /// An array or a string, or else a value with its own `next`.
    var: Var,
    element: Ty,
    has_own_next: bool,
}

impl<'b> Body<'b> {
    fn items_of(&mut self, var: Var, args: &[Var]) -> Step<Items> {
        self.find_items(var, args).or_else(|halt| {
            let element = self.stand_in(halt);
            let var = self.excuse(halt, Ty::array(element.clone()))?;
            Ok(Items { var, element, has_own_next: false })
        })
    }

    fn find_items(&mut self, var: Var, args: &[Var]) -> Step<Items> {
        let var = self.materialise(var)?;
        let likely = Ty::array(self.stand_in(Halt::Early));
        let ty = self.head_of(var, Some(likely))?;
        let id = StdTrait::Iterable.into();
        if ty == Ty::Any {
            let var = self.dynamic_snippet("{ } user::map", var, Ty::array(Ty::Any));
            return Ok(Items { var, element: Ty::Any, has_own_next: false });
        }
        let by_nature = self.solver().built_in(&ty, StdTrait::Iterable);
        if let Some(mut element) = by_nature {
            let may_be_own = !self.here.ignores_impls && self.solver().has_impls(id);
            if !may_be_own || matches!(self.resolve_method(id, 0, &ty)?, Some(Resolution::BuiltIn))
            {
                return Ok(Items { var, element: element.remove(0), has_own_next: false });
            }
        }
        let bound = Bound { id, args: vec![self.fresh(Kind::Anything)] };
        if self.satisfies(&ty, &bound) {
            return Ok(Items { var, element: bound.args[0].clone(), has_own_next: true });
        }
        if matches!(ty, Ty::App(Head::Map, _)) {
            let error = self.operand_error(
                format!("`{}` can't go through a map", self.subject_name()),
                args,
                var,
            );
            return Err(
                self.report(error.with_hint("`entries` gives an array of its keys and values"))
            );
        }
        Err(self.unmet(&ty, &bound, args, Some(var)))
    }

    /// All the elements of one of the operands.
    pub fn elements(&mut self, var: Var, args: &[Var]) -> Step<Var> {
        let items = self.find_items(var, args)?;
        if !items.has_own_next && self.ty(items.var) != Ty::Str {
            return Ok(items.var);
        }
        self.compute(&[items.var], "{ } user::map")
    }

    /// Runs `pass` with each element. `hidden` is a value that the loop carries apart from the stack.
    fn for_each(
        &mut self,
        items: &Items,
        word: Word,
        hidden: Option<Var>,
        pass: &dyn Fn(&mut Self, Var) -> Step,
    ) -> Step<Option<Var>> {
        let mut shape = Shape {
            source: if word == Word::Foldr { Source::ItemsReversed } else { Source::Items },
            operands: vec![items.var],
            item: Some(items.element.clone()),
            iterator: items.has_own_next.then_some(items.var),
            result: hidden,
            keeps_depth: word != Word::Each,
        };
        if items.has_own_next {
            (shape.source, shape.operands, shape.item) = (Source::Forever, Vec::new(), None);
        }
        let with_item = |body: &mut Self, item: Option<Var>| {
            let item = item.map_or_else(|| body.next_item(), Ok)?;
            pass(body, item)
        };
        self.run_loop(&shape, &with_item)
    }

    fn next_item(&mut self) -> Step<Var> {
        let iterator = self.frame().hidden[0];
        self.push(iterator);
        self.run_snippet("user::next");
        let [rest, item] = self.take_array()?;
        self.frame().hidden[0] = rest;
        self.compute(&[item], "{ Some(item) => { item } None => { break } } match")
    }

    pub fn run_each(&mut self) -> Step {
        let args @ [source, code] = self.take_array()?;
        self.expect_blocks(&args, 1)?;
        let items = self.items_of(source, &args)?;
        let pass = |body: &mut Self, item: Var| {
            body.push(item);
            body.run_block(code, Jumps::Own)
        };
        self.for_each(&items, Word::Each, None, &pass).map(drop)
    }

    pub fn run_fold(&mut self, word: Word) -> Step {
        let args @ [source, first, code] = self.take_array()?;
        self.expect_blocks(&args, 2)?;
        let mut items = self.items_of(source, &args)?;
        if word == Word::Foldr && items.has_own_next {
            items = Items { var: self.elements(items.var, &args)?, has_own_next: false, ..items };
        }
        self.push(first);
        let pass = |body: &mut Self, item: Var| {
            body.push(item);
            if word == Word::Foldr {
                body.shuffle(Word::Swap)?;
            }
            body.run_block(code, Jumps::Refused)
        };
        self.for_each(&items, word, None, &pass).map(drop)
    }

    /// `map`, `filter`, `any` or `all`.
    pub fn run_stage(&mut self, word: Word) -> Step {
        let args @ [source, code] = self.take_array()?;
        self.expect_blocks(&args, 1)?;
        let items = self.items_of(source, &args)?;
        let result = self.through_block(&items, word, code)?;
        self.push(result);
        Ok(())
    }

    pub fn run_sort_by(&mut self) -> Step {
        let args @ [source, code] = self.take_array()?;
        self.expect_blocks(&args, 1)?;
        let items = self.items_of(source, &args)?;
        if self.ty(items.var).element().is_none() {
            return Err(self.wrong_kind("an array", &args, source));
        }
        let keys = self.through_block(&items, Word::Map, code)?;
        let sorted = self
            .sorted_by(items.var, keys)
            .or_else(|halt| self.excuse(halt, self.ty(items.var)))?;
        self.traces.pass_on(&[items.var], &[sorted]);
        self.push(sorted);
        Ok(())
    }

    /// What the block gives for one element: a `bool`, unless the word is `map`.
    fn answer(&mut self, item: Var, word: Word, code: Var) -> Step<Var> {
        self.push(item);
        self.run_block(code, Jumps::Refused)?;
        let answer = self.block_result(&format!("the block of `{}`", self.subject_name()))?;
        if word != Word::Map {
            return self.condition(answer);
        }
        let answer = self.materialise(answer)?;
        Ok(self.flow(answer, self.place(0)))
    }

    fn through_block(&mut self, items: &Items, word: Word, code: Var) -> Step<Var> {
        if !items.has_own_next && !self.plan().has_state {
            let (checkpoint, here) = (self.checkpoint(), self.here.clone());
            if let Some(result) = self.try_stage(items, word, code)? {
                return Ok(result);
            }
            self.roll_back(&checkpoint);
            self.here = here;
            self.plan().has_state = true;
        }
        let first = match word {
            Word::Any | Word::All => self.new_bool(word == Word::All),
            Word::Filter => self.emit_one(Op::MakeArray, &[], Ty::array(items.element.clone())),
            _ => {
                let element = self.fresh_at(Kind::Anything, self.place(usize::MAX));
                self.emit_one(Op::MakeArray, &[], Ty::array(element))
            }
        };
        let pass = |body: &mut Self, item: Var| {
            let answer = body.answer(item, word, code)?;
            body.gather_answer(word, item, answer)
        };
        Ok(self.for_each(items, word, Some(first), &pass)?.unwrap_or(first))
    }

    /// Gives `None` if the block changes what lies below its element.
    fn try_stage(&mut self, items: &Items, word: Word, code: Var) -> Step<Option<Var>> {
        let item = self.new_var(items.element.clone());
        self.traces.add(item, &self.element_provenance(items.var));
        let mut answer = None;
        let path = self.follow(|body| body.answer(item, word, code).map(|it| answer = Some(it)));
        if path.exit.is_none() && path.stack.bottomless {
            return Err(Halt::Opaque);
        }
        if path.exit.is_none() && path.stack.slots != self.stack.slots {
            return Ok(None);
        }
        if path.exit.is_none() {
            self.stack.reach_as_low_as(&path.stack);
        }
        let yielded = match answer.filter(|_| path.exit.is_none()) {
            Some(answer) => self.ty(answer),
            None => self.fresh_at(Kind::Anything, self.place(usize::MAX)),
        };
        let kind = match word {
            Word::Map => StageKind::Map,
            Word::Filter => StageKind::Filter,
            Word::Any => StageKind::Any,
            _ => StageKind::All,
        };
        let body = path.into_block(Exit::Yield(Vec::from_iter(answer)));
        Ok(Some(self.emit_stage(Stage { kind, items: vec![item], body }, &[items.var], yielded)))
    }

    /// Takes one element's answer into the loop's hidden result.
    fn gather_answer(&mut self, word: Word, item: Var, answer: Var) -> Step {
        let so_far = *self.frame().hidden.last().expect("it has the result");
        let ty = self.ty(so_far);
        let next = match word {
            _ if self.dead => so_far,
            Word::Map if !self.unify(&ty, &Ty::array(self.ty(answer))) => {
                // An earlier attempt gave another type, which only another pass can take back.
                self.learnt = true;
                so_far
            }
            Word::Map => self.emit_word(Word::Push, &[so_far, answer], ty),
            Word::Filter => {
                let mut keeping = self.fork();
                let longer = self.within(&mut keeping, |body| {
                    body.emit_word(Word::Push, &[so_far, item], ty.clone())
                });
                let dropping = Block { stmts: Vec::new(), exit: Exit::Yield(vec![so_far]) };
                self.emit_one(
                    Op::If(Box::new([keeping.into_block(Exit::Yield(vec![longer])), dropping])),
                    &[answer],
                    ty,
                )
            }
            _ => {
                let found = self.new_bool(word == Word::Any);
                self.break_when(answer, word == Word::Any, Some(found));
                so_far
            }
        };
        *self.frame().hidden.last_mut().expect("it has the result") = next;
        Ok(())
    }
}
