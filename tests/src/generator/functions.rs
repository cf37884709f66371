//! Functions and constants, and calls of them.

use super::types::{Bound, I64, PARAM_NAMES, Ty};
use super::{Context, Generator};

/// The most words that one call, with all its repeats, may run.
const MOST_COST: usize = 30_000;

#[derive(Clone, Default)]
pub struct Function {
    pub name: String,
    pub params: Vec<Bound>,
    pub inputs: Vec<Ty>,
    pub outputs: Vec<Ty>,
    /// It takes a small count on top of its inputs.
    pub is_counted: bool,
    pub is_pure: bool,
    pub cost: usize,
}

impl Generator {
    pub(super) fn define_function(&mut self) {
        let mut function = Function {
            name: self.function_name(),
            is_counted: self.dice.chance(30),
            is_pure: self.dice.chance(50),
            ..Function::default()
        };
        let mut bounds = vec![Bound::None, Bound::Stringifiable, Bound::Comparable, Bound::Number];
        bounds.extend((0..self.implementers.len()).flat_map(|index| [Bound::Trait(index); 3]));
        let mut types = self.palette.clone();
        for index in 0..self.dice.pick(&[0, 0, 1, 1, 2]) {
            let bound = self.dice.pick(&bounds);
            let param = Ty::Param(index, bound);
            types.extend([param.array(), param.array(), param.option(), param.clone()]);
            function.params.push(bound);
            function.inputs.push(param);
        }
        types.push(I64);
        let some_types = |this: &mut Self, count| -> Vec<Ty> {
            let some_type = |_| match this.dice.pick(&types) {
                ty if this.dice.chance(12) => Ty::Lambda(ty.into()),
                ty => ty,
            };
            (0..count).map(some_type).collect()
        };
        let (inputs, outputs) = (self.dice.below(3), self.dice.below(3));
        function.inputs.extend(some_types(self, inputs));
        function.outputs = some_types(self, outputs);
        function.outputs.extend(self.dice.pick_any(function.inputs.clone()));
        if self.dice.chance(25) {
            function.outputs.push(self.dice.pick(&types).option());
        }
        if function.is_counted {
            // What a recursive call gives must have a type that can be named.
            function.outputs.retain(|ty| !ty.has_lambda());
        }
        self.write_function(function, |this, function| match function.is_counted {
            true => this.recursive_body(function),
            false => this.plain_body(function),
        });
    }

    pub(super) fn define_constant(&mut self) {
        let outputs = vec![self.dice.pick(&self.palette)];
        let maker =
            Function { name: self.function_name(), outputs, is_pure: true, ..Function::default() };
        self.write_function(maker.clone(), Self::plain_body);
        let name = self.function_name();
        self.say(format!("{} ::{name} const", maker.name));
        self.new_line();
        self.functions.pop();
        self.functions.push(Function { name, ..maker });
    }

    pub(super) fn write_function(
        &mut self,
        mut function: Function,
        body: impl FnOnce(&mut Self, &Function),
    ) {
        let mut inputs: Vec<_> = function.inputs.iter().map(|ty| self.spell(ty)).collect();
        for (index, bound) in function.params.iter().enumerate() {
            inputs[index] += &match bound {
                Bound::None => String::new(),
                Bound::Trait(index) => format!(":Trait{index}"),
                standard => format!(":{standard:?}"),
            };
        }
        inputs.extend(function.is_counted.then(|| "i64".into()));
        self.say(format!("({} -- {})", inputs.join(" "), self.spell_all(&function.outputs)));
        function.cost = self.write_body(&function, body);
        self.say(format!("::{} fn", function.name));
        self.new_line();
        self.functions.push(function);
    }

    /// Writes the block of a function whose first inputs are its type parameters. Gives its cost.
    pub(super) fn write_body(
        &mut self,
        function: &Function,
        body: impl FnOnce(&mut Self, &Function),
    ) -> usize {
        self.bodies += 1;
        (self.cost, self.words_left) = (0, 15 + self.dice.below(60) as isize);
        self.block(|this| {
            this.context =
                Context { is_pure: function.is_pure, repeats: 1, depth: 1, ..Context::default() };
            this.context.outputs = Some(function.outputs.clone());
            this.stack = function.inputs.clone();
            this.stack.extend(function.is_counted.then_some(I64));
            for (index, param) in PARAM_NAMES[..function.params.len()].iter().enumerate() {
                let name = format!("some_{}", param.to_lowercase());
                this.copy(index);
                this.apply(format!("{{ {name} => {{"), 1, []);
                this.context.witnesses.push((name, function.inputs[index].clone()));
            }
            body(this, function);
            function.params.iter().for_each(|_| this.say("} } match"));
        });
        self.cost
    }

    pub(super) fn plain_body(&mut self, function: &Function) {
        self.statements();
        self.settle(&function.outputs);
    }

    fn can_call(&self, function: &Function) -> bool {
        (function.is_pure || !self.context.is_pure)
            && function.cost * self.context.repeats < MOST_COST
            && self.context.bindings.iter().all(|(name, _)| *name != function.name)
    }

    /// Pushes arguments and calls the function, if it can be called here.
    pub(super) fn call(&mut self, index: usize) {
        let function = self.functions[index].clone();
        if self.can_call(&function) {
            self.finish_call(&function, None);
        }
    }

    /// Calls a function of one result with the top value as its first input, if there is one.
    pub(super) fn call_on_top(&mut self) -> bool {
        let top = self.top();
        let fitting = self.functions.iter().filter(|function| {
            let fits = match function.params.first() {
                Some(bound) => self.meets(&top, *bound) && !top.has_lambda(),
                None => function.inputs.first() == Some(&top),
            };
            fits && function.outputs.len() == 1 && self.can_call(function)
        });
        let fitting: Vec<_> = fitting.cloned().collect();
        let function = self.dice.pick_any(fitting);
        function.map(|function| self.finish_call(&function, Some(top))).is_some()
    }

    /// `first` is the type of the first input, if that has been pushed.
    fn finish_call(&mut self, function: &Function, first: Option<Ty>) {
        let mut arguments: Vec<_> =
            function.params.iter().map(|it| self.type_within(*it)).collect();
        if let (Some(argument), Some(first)) = (arguments.first_mut(), &first) {
            *argument = first.clone();
        }
        for input in &function.inputs[usize::from(first.is_some())..] {
            if input.is_plain() {
                self.operand(input)
            } else {
                self.push(&input.instance(&arguments))
            }
        }
        if function.is_counted {
            self.small_count(3);
            self.say("to_i64");
        }
        self.cost += function.cost * self.context.repeats.max(1);
        let outputs = function.outputs.iter().map(|ty| ty.instance(&arguments));
        self.apply(&function.name, function.inputs.len(), outputs);
    }

    fn type_within(&mut self, bound: Bound) -> Ty {
        match (self.some_type(), bound) {
            (ty, _) if self.meets(&ty, bound) && !ty.has_lambda() => ty,
            (_, Bound::Trait(index)) => self.dice.pick(&self.implementers[index]),
            _ => self.number_type(),
        }
    }
}
