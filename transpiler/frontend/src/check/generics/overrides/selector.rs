//! Writes the function that tests a type parameter, and does a word as SL would for the type that it finds.

use super::{Overrides, Use};
use crate::check::declare::Signature;
use crate::check::generics::State;
use crate::ir::{
    AdtId, Block, Body, Exit, FnId, Function, FunctionKind, Intrinsic, Literal, ModuleId, Op, Stmt,
    Ty, Var,
};
use crate::syntax::{Name, Node, NodeKind};
use crate::words::Word;
use std::rc::Rc;

/// A function that does the word for one set of types, which its inputs and outputs have.
struct Case {
    function: FnId,
    inputs: Vec<Ty>,
    outputs: Vec<Ty>,
}

impl Use {
    pub(super) fn name(&self) -> &'static str {
        match (self.word(), &self.stmt.op) {
            (Some(word), _) => word.name(),
            (_, Op::Intrinsic(Intrinsic::Quote)) => "quote",
            _ => "format",
        }
    }
}

impl Overrides<'_> {
    pub(super) fn selector(&mut self, found: &Use) -> Option<FnId> {
        let candidates = self.candidates(found.method);
        let cases = Vec::from_iter(candidates.iter().filter_map(|ty| self.case(found, ty)));
        if cases.is_empty() {
            return None;
        }
        let id = self.checker.add_function(found.name(), ModuleId::ROOT, found.stmt.span);
        self.selectors.insert(id);
        let function = &mut self.checker.program[id];
        function.kind = FunctionKind::Specialised(vec![found.subject.clone()]);
        function.type_params.clone_from(&found.params);
        function.outputs.clone_from(&found.outputs);
        let mut writer = Writer { function, found, stmts: Vec::new() };
        let params = writer.vars(&found.inputs);
        let results = writer.emit(found.stmt.op.clone(), params.clone(), &found.outputs);
        let last = writer.end(results);
        let body = cases.iter().rev().fold(last, |rest, case| writer.choose(case, &params, rest));
        (function.params, function.body) = (params, Body::Code(body));
        Some(id)
    }

    /// `None` if the subject can't be this type, or SL has no answer for it.
    fn case(&mut self, found: &Use, candidate: &Ty) -> Option<Case> {
        let args = self.arguments(found, candidate)?;
        let substitute = |types: &[Ty]| Vec::from_iter(types.iter().map(|ty| ty.substitute(&args)));
        let (inputs, outputs) = (substitute(&found.inputs), substitute(&found.outputs));
        if inputs.iter().chain(&outputs).any(Ty::has_error) {
            return None;
        }
        let signature =
            Signature { inputs: inputs.clone(), outputs: outputs.clone(), ..Signature::default() };
        let nodes = self.concrete_code(found);
        let checker = &mut *self.checker;
        let id = checker.add_derived(found.name(), signature, nodes, found.stmt.span);
        let function = checker.as_written(id);
        checker.check_waiting();
        // No word of the program asks for this, so it may add no error, and no dependency either.
        let is_fit = |id: &FnId| {
            checker.state(*id) != Some(State::Failed)
                && (checker.program.is_dynamic || !checker.records[id.0 as usize].is_dynamic)
        };
        checker.reached(&[function]).iter().all(is_fit).then_some(Case {
            function,
            inputs,
            outputs,
        })
    }

    /// What each parameter is if the subject is this type. `Error` stands for those that this leaves open.
    fn arguments(&self, found: &Use, candidate: &Ty) -> Option<Vec<Ty>> {
        let (checker, owner) = (&*self.checker, found.method.owner()?.into());
        let mut args = vec![None; found.params.len()];
        found.subject.matches(candidate, &mut args).then_some(())?;
        let elements = checker.solver(&found.params).implements(&found.subject, owner)?;
        let mut pairs = elements.iter().zip(checker.solver(&[]).implements(candidate, owner)?);
        pairs.all(|(element, actual)| element.matches(&actual, &mut args)).then_some(())?;
        // A Rust caller can implement a trait of the user's for any type, but no standard one.
        let is_possible = |(param, arg): (&crate::ir::TypeParam, &Option<Ty>)| {
            let mut standard = param.bounds.iter().filter(|bound| bound.id.standard().is_some());
            standard.all(|it| {
                arg.iter().all(|arg| checker.solver(&[]).implements(arg, it.id).is_some())
            })
        };
        let is_possible = found.params.iter().zip(&args).all(is_possible);
        is_possible.then(|| args.into_iter().map(|arg| arg.unwrap_or(Ty::Error)).collect())
    }

    /// The word as a program would write it.
    fn concrete_code(&mut self, found: &Use) -> Vec<Node> {
        let code = match (found.word(), &found.stmt.op) {
            (Some(Word::SortBy), _) => crate::check::body::by_parts::SORT_BY_KEYS.into(),
            (None, Op::Intrinsic(Intrinsic::Format)) => {
                format!("[{} 0 roll] format", found.inputs.len() - 1)
            }
            (None, _) => "quote".into(),
            (Some(word), _) => {
                // The lexer takes no symbol in a qualified name.
                let span = self.checker.snippet("dup")[0].span;
                let name = Name::plain(format!("user::{}", word.name()).into(), span);
                return vec![Node { kind: NodeKind::Word(Rc::new(name)), span }];
            }
        };
        self.checker.snippet(&code).to_vec()
    }
}

struct Writer<'a> {
    function: &'a mut Function,
    found: &'a Use,
    stmts: Vec<Stmt>,
}

impl Writer<'_> {
    fn vars(&mut self, types: &[Ty]) -> Vec<Var> {
        types.iter().map(|ty| self.function.add_var(ty.clone(), self.found.stmt.span)).collect()
    }

    fn emit(&mut self, op: Op, args: Vec<Var>, outputs: &[Ty]) -> Vec<Var> {
        let results = self.vars(outputs);
        self.stmts.push(Stmt::new(op, args, results.clone(), self.found.stmt.span));
        results
    }

    fn end(&mut self, values: Vec<Var>) -> Block {
        Block::new(std::mem::take(&mut self.stmts), Exit::Yield(values))
    }

    /// Runs the case on `params` if the types are its own, and else `rest`.
    fn choose(&mut self, case: &Case, params: &[Var], rest: Block) -> Block {
        let found = self.found;
        let args = self.convert(params, &case.inputs, Intrinsic::FromForm);
        let results = self.emit(Op::Call(case.function, Vec::new()), args, &case.outputs);
        let results = self.convert(&results, &found.outputs, Intrinsic::ToForm);
        let blocks = Box::new([self.end(results), rest]);

        let written = found.inputs.iter().chain(&found.outputs);
        let (mut tested, mut tests) = (Vec::new(), Vec::new());
        for (form, ty) in written.zip(case.inputs.iter().chain(&case.outputs)) {
            if form.is_generic() && !tested.contains(&form) {
                tested.push(form);
                let witnesses = vec![self.witness(form), self.witness(ty)];
                tests.extend(self.emit(Op::Intrinsic(Intrinsic::IsFormOf), witnesses, &[Ty::Bool]));
            }
        }
        let both = |a, b: &Var| self.emit(Op::Word(Word::And), vec![a, *b], &[Ty::Bool])[0];
        let holds = tests[1..].iter().fold(tests[0], both);
        let results = self.emit(Op::If(blocks), vec![holds], &found.outputs);
        self.end(results)
    }

    fn convert(&mut self, values: &[Var], types: &[Ty], by: Intrinsic) -> Vec<Var> {
        let convert = |(value, ty): (&Var, &Ty)| match self.function.ty(*value) == ty {
            true => *value,
            false => self.emit(Op::Intrinsic(by), vec![*value], std::slice::from_ref(ty))[0],
        };
        values.iter().zip(types).map(convert).collect()
    }

    /// A `None`, which names the type.
    fn witness(&mut self, ty: &Ty) -> Var {
        let var = self.vars(&[Ty::adt(AdtId::OPTION, [ty.clone()])])[0];
        self.function.vars[var.0 as usize].literal = Some(Literal::Data(1, Rc::new([])));
        var
    }
}
