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
        for (pattern, bindings, is_needed) in self.arms(&ty) {
            let bind = |this: &mut Self| {
                let visible = &mut this.context.bindings;
                visible.retain(|(old, _)| bindings.iter().all(|(new, _)| new != old));
                visible.extend(bindings.clone());
            };
            self.say(pattern);
            if !is_needed && self.dice.chance(40) {
                self.block(|this| {
                    bind(this);
                    this.bar_jumps();
                    (this.stack, this.context.floor) = (Vec::new(), 0);
                    this.condition();
                });
            }
            self.say("=>");
            after = self.block(|this| {
                bind(this);
                arm(this);
            });
        }
        self.say("} match");
        self.stack = after;
    }

    /// Patterns that together cover the type, each with whether it is needed for that.
    fn arms(&mut self, ty: &Ty) -> Vec<(String, Bindings, bool)> {
        let mut arms = Vec::new();
        let mut add =
            |this: &mut Self, is_needed, write: &dyn Fn(&mut Self, &mut Bindings) -> String| {
                let mut bindings = Vec::new();
                arms.push((write(this, &mut bindings), bindings, is_needed));
            };
        if !self.is_spent() {
            for _ in 0..self.dice.below(3) {
                add(self, false, &|this, bindings| this.narrow_pattern(ty, 3, bindings));
            }
        }
        match ty {
            Ty::Data(index, _) if self.dice.chance(75) => {
                for variant in 0..self.data[*index].variants.len() {
                    add(self, true, &|this, bindings| {
                        this.variant_pattern(ty, variant, 0, bindings)
                    });
                }
            }
            _ => add(self, true, &|this, bindings| this.open_pattern(ty, bindings)),
        }
        arms
    }

    /// A pattern that may not fit.
    fn narrow_pattern(&mut self, ty: &Ty, levels: usize, bindings: &mut Bindings) -> String {
        if self.dice.chance(20) {
            return self.alternatives(ty, levels, bindings);
        }
        if let Ty::Array(item) = ty {
            let count = self.dice.below(4);
            let part = |_| match levels > 1 && self.dice.chance(40) {
                true => self.narrow_pattern(item, levels - 1, bindings),
                false => self.open_pattern(item, bindings),
            };
            let mut parts = Vec::from_iter((0..count).map(part));
            if self.dice.chance(60) {
                parts.insert(self.dice.below(count + 1), "..".into());
            }
            return format!("[{}]", parts.join(" "));
        }
        if let Ty::Data(index, _) = ty {
            let variant = self.dice.below(self.data[*index].variants.len());
            return self.variant_pattern(ty, variant, levels - 1, bindings);
        }
        match ty {
            Ty::Int(_) if self.dice.chance(40) => {
                self.dice.pick(&["0..=3", "2..=9", "5..=127"]).into()
            }
            Ty::Char if self.dice.chance(40) => self.dice.pick(&["'a'..='m'", "' '..='z'"]).into(),
            _ => self.bare_literal(ty).unwrap_or_else(|| self.open_pattern(ty, bindings)),
        }
    }

    /// Two patterns, in which the names that they don't share have become `_`.
    fn alternatives(&mut self, ty: &Ty, levels: usize, bindings: &mut Bindings) -> String {
        let mut own = [bindings.clone(), bindings.clone()];
        let texts = own.each_mut().map(|names| self.narrow_pattern(ty, levels, names));
        let (shared, others): (Bindings, Bindings) =
            own.concat().into_iter().partition(|it| own.iter().all(|names| names.contains(it)));
        *bindings = shared[..shared.len() / 2].into();
        let blanked = |token: &str| {
            let name = token.trim_end_matches([' ', ')', ']']);
            if others.iter().any(|it| it.0 == name) {
                token.replacen(name, "_", 1)
            } else {
                token.into()
            }
        };
        texts.join(" | ").split_inclusive([' ', '(', '[']).map(blanked).collect()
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
