//! The program's own traits.

use super::Generator;
use super::functions::Function;
use super::types::{Bound, I64, Ty};

impl Generator {
    pub(super) fn define_trait(&mut self) {
        let name = format!("Trait{}", self.implementers.len());
        let bound = Bound::Trait(self.implementers.len());
        let mut methods: Vec<_> =
            (0..=self.dice.below(2)).map(|_| self.new_method(bound)).collect();
        self.say("{");
        for method in &methods {
            self.say(format!("{} {}:", self.method_signature(method), method.name));
        }
        self.say(format!("}} ::{name} trait"));

        let own = Ty::Param(0, Bound::None);
        let mut implementers = Vec::new();
        let mut targets = Vec::new();
        for _ in 0..=self.dice.below(2) {
            let ty = self.dice.pick(&self.palette);
            if matches!(ty, Ty::Array(_)) && self.dice.chance(30) {
                targets.push((own.array(), "Array<T>".into()));
            } else {
                targets.push((ty.clone(), self.spell(&ty)));
            }
            implementers.push(ty);
        }
        targets.dedup();
        if self.dice.chance(25) {
            targets.push((own, name.clone()));
            implementers.extend(self.palette.clone());
        }
        for (ty, target) in targets {
            self.new_line();
            self.say(format!("::{name} {{"));
            methods.iter_mut().for_each(|method| self.write_method(method, &ty));
            self.say(format!("}} ::{target} impl"));
        }
        self.new_line();
        self.implementers.push(implementers);
        self.functions.extend(methods);
    }

    fn new_method(&mut self, bound: Bound) -> Function {
        let own = Ty::Param(0, bound);
        let others = [own.clone(), I64, Ty::Str, self.dice.pick(&self.palette)];
        let mut inputs = vec![own];
        inputs.extend(self.dice.chance(50).then(|| self.dice.pick(&others)));
        Function {
            name: self.function_name(),
            params: vec![bound],
            inputs,
            outputs: vec![self.dice.pick(&others)],
            is_pure: self.dice.chance(50),
            ..Function::default()
        }
    }

    fn method_signature(&self, method: &Function) -> String {
        let spell = |types: &[Ty]| {
            let spell =
                |ty| if matches!(ty, &Ty::Param(..)) { "Self".into() } else { self.spell(ty) };
            types.iter().map(spell).collect::<Vec<_>>().join(" ")
        };
        format!("({} -- {})", spell(&method.inputs), spell(&method.outputs))
    }

    /// In a generic `impl`, the body knows nothing of `Self` but that it is a type.
    fn write_method(&mut self, method: &mut Function, ty: &Ty) {
        let own = [if ty.is_plain() { ty.clone() } else { Ty::Param(0, Bound::None) }];
        let instances = |types: &[Ty]| types.iter().map(|ty| ty.instance(&own)).collect();
        let instance = Function {
            params: if ty.is_plain() { Vec::new() } else { vec![Bound::None] },
            inputs: instances(&method.inputs),
            outputs: instances(&method.outputs),
            ..method.clone()
        };
        self.say(self.method_signature(method));
        method.cost = method.cost.max(self.write_body(&instance, Self::plain_body));
        self.say(format!("{}:", method.name));
    }
}
