//! `match` and its patterns.

use super::Generator;
use super::data::Kind;
use super::types::Ty;

type Bindings = Vec<(String, Ty)>;

impl Generator {
    /// Matches the top value. `arm` writes each arm, and must leave the same stack each time.
    pub(super) fn match_top(&mut self, mut arm: impl FnMut(&mut Self)) {
        let ty = self.top();
        self.stack.pop();
        self.say("{");
        let mut after = Vec::new();
        for (pattern, bindings) in self.arms(&ty) {
            self.say(format!("{pattern} =>"));
            after = self.block(|this| {
                let visible = &mut this.context.bindings;
                visible.retain(|(old, _)| bindings.iter().all(|(new, _)| new != old));
                visible.extend(bindings);
                arm(this);
            });
        }
        self.say("} match");
        self.stack = after;
    }

    /// Patterns that together cover the type.
    fn arms(&mut self, ty: &Ty) -> Vec<(String, Bindings)> {
        let mut arms = Vec::new();
        let mut add = |this: &mut Self, write: &dyn Fn(&mut Self, &mut Bindings) -> String| {
            let mut bindings = Vec::new();
            arms.push((write(this, &mut bindings), bindings));
        };
        if !self.is_spent() {
            for _ in 0..self.dice.below(3) {
                add(self, &|this, bindings| this.narrow_pattern(ty, 3, bindings));
            }
        }
        match ty {
            Ty::Data(index, _) if self.dice.chance(75) => {
                for variant in 0..self.data[*index].variants.len() {
                    add(self, &|this, bindings| this.variant_pattern(ty, variant, 0, bindings));
                }
            }
            _ => add(self, &|this, bindings| this.open_pattern(ty, bindings)),
        }
        arms
    }

    /// A pattern that may not fit.
    fn narrow_pattern(&mut self, ty: &Ty, levels: usize, bindings: &mut Bindings) -> String {
        if let Ty::Data(index, _) = ty {
            let variant = self.dice.below(self.data[*index].variants.len());
            return self.variant_pattern(ty, variant, levels - 1, bindings);
        }
        self.bare_literal(ty).unwrap_or_else(|| self.open_pattern(ty, bindings))
    }

    fn variant_pattern(
        &mut self,
        ty: &Ty,
        variant: usize,
        levels: usize,
        bindings: &mut Bindings,
    ) -> String {
        let Ty::Data(index, _) = *ty else { unreachable!("only data has variants") };
        let data = &self.data[index];
        let name = match !matches!(data.kind, Kind::Struct(_)) && self.dice.chance(70) {
            true => data.variants[variant].name.clone(),
            false => data.constructor(variant),
        };
        let fields = self.fields(ty, variant).into_iter().map(|field| {
            match levels > 0 && self.dice.chance(60) {
                true => self.narrow_pattern(&field, levels, bindings),
                false => self.open_pattern(&field, bindings),
            }
        });
        match &fields.collect::<Vec<_>>()[..] {
            [] => name,
            fields => format!("{name}({})", fields.join(" ")),
        }
    }

    /// A pattern that always fits.
    fn open_pattern(&mut self, ty: &Ty, bindings: &mut Bindings) -> String {
        let name = self.binding_name();
        if self.dice.chance(15) || bindings.iter().any(|(taken, _)| *taken == name) {
            return "_".into();
        }
        bindings.push((name.clone(), ty.clone()));
        name
    }
}
