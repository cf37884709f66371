//! Advice for operands that a word can't take.

use crate::check::body::View;
use crate::check::declare::Def;
use crate::ir::{AdtId, Bound, Head, Literal, Ty, Var};
use crate::words::{StdTrait, Word};

pub const IF_HINT: &str = "`if` takes a condition and two blocks, and `when` a condition and one";

pub const LOOKUP_HINT: &str = "`lookup` finds a key in a map, and `insert` sets it";

pub const UNDETERMINED_HINT: &str =
    "nothing determined the `_` where the value was made: state it there, or in the signature";

/// Of two numbers, a hint converts the one with the lower width.
fn width(ty: &Ty) -> u32 {
    match ty {
        Ty::Int(int) => int.bits(),
        Ty::Float(float) => 128 + *float as u32,
        _ => 0,
    }
}

impl View<'_> {
    /// For an identifier that is there in place of what it names.
    pub fn identifier_hint(self, var: Var) -> Option<String> {
        let Literal::Ident(name) = self.ir.literal(var)? else { return None };
        let is_field = self.resolver().is_field(name) && !matches!(self.here.name(), "get" | "set");
        let entry = self.resolver().lookup(self.env.module, name, self.here.span).ok().flatten();
        let is_word = entry.is_some_and(|it| matches!(it.def, Def::Function(_)))
            || Word::named(name).is_some();
        let hint = if is_field {
            format!("`::{name} get` reads the field")
        } else {
            is_word.then(|| {
                format!("`{name}` runs the word, and `{{ {name} }}` is a block that does")
            })?
        };
        Some(format!("`::{name}` is only a name: {hint}"))
    }

    /// For a word that another language has for arrays or sets, where ours has another name.
    pub fn sequence_hint(self, args: &[Var]) -> Option<&'static str> {
        let head = |var: &Var| if let Ty::App(head, _) = self.ty(*var) { Some(head) } else { None };
        let ends = (args.first().and_then(head), args.last().and_then(head));
        Some(match (self.here.name(), ends) {
            ("max", (_, Some(Head::Array))) => "`maximum` gives the greatest element of an array",
            ("min", (_, Some(Head::Array))) => "`minimum` gives the least element of an array",
            ("set", (Some(Head::Array), _)) => "`array index value put` replaces an element",
            ("get", (Some(Head::Array), _)) => "`array index at` gives an element",
            ("insert", (Some(Head::Array), _)) => "`insert_at` puts an element into an array",
            ("remove", (Some(Head::Array), _)) => "`remove_at` takes an element out of an array",
            ("insert" | "push", (Some(Head::Set), _)) => "`add` makes a value a member of a set",
            ("add", (Some(Head::Array), _)) => "`push` adds an element to an array",
            ("add", (None, _)) => "`+` adds numbers",
            ("find", (Some(Head::Array), _)) => "`position` finds an element of an array",
            ("count", (_, Some(_))) => "`length` counts all the elements",
            ("modify", (Some(Head::Map), _)) => {
                "`map key default { … } upsert` changes a key's value"
            }
            _ => return None,
        })
    }

    /// How to make this value one of the wanted type.
    pub fn value_hint(self, var: Var, wanted: &Ty) -> Option<String> {
        let is_quotient = self.solver.program.sources.text(self.ir.info(var).span) == "/";
        if is_quotient && self.infer.is_int(&self.ty(var)) && self.infer.is_float(wanted) {
            return Some(format!(
                "`/` of two integers drops the fraction: use `to_{}` before it",
                self.type_text(wanted)
            ));
        }
        self.identifier_hint(var).or_else(|| self.conversion_hint(&self.ty(var), wanted))
    }

    pub fn conversion_hint(self, found: &Ty, wanted: &Ty) -> Option<String> {
        let (found, wanted) = (self.infer.defaulted(found), self.infer.defaulted(wanted));
        let name = self.type_text(&wanted);
        Some(match (&found, &wanted) {
            _ if found.is_number() && wanted.is_number() => {
                format!("`to_{name}` converts the `{}`", self.type_text(&found))
            }
            (Ty::Str, _) if wanted.is_number() => {
                format!("`parse:{name}` reads a number from text")
            }
            (Ty::Str, Ty::App(Head::Array, _)) => {
                "`chars` gives an array of a string's characters".into()
            }
            (Ty::Char, Ty::Int(_)) => "`ord` gives a character's code point".into(),
            (Ty::Int(_), Ty::Char) => "`chr` gives the character with a code point".into(),
            (Ty::Int(_) | Ty::Float(_) | Ty::Char | Ty::Bool, Ty::Str) => {
                "`to_str` gives a value's text".into()
            }
            _ if matches!(found.adt_id(), Some(AdtId::OPTION | AdtId::RESULT))
                && found.args()[0] == wanted =>
            {
                "take the value out with `?`, `unwrap`, `unwrap_or` or `match`".into()
            }
            _ => return None,
        })
    }

    pub fn trait_hint(self, ty: &Ty, bound: &Bound, wanted: &str, args: &[Var]) -> Option<String> {
        let (ty, solver) = (self.infer.defaulted(ty), self.solver);
        let name = self.type_text(&ty);

        let is_arithmetic = Word::named(&format!("{}.", self.here.name())).is_some();
        let parents = &solver.program[bound.id].parents;
        let missing = parents.iter().filter(|it| solver.implements(&ty, it.id).is_none());
        let missing: Vec<_> = missing.map(|it| &solver.program[it.id].name).collect();
        Some(match (&ty, bound.id.standard()) {
            (_, Some(standard)) if standard.is_hidden() => return None,
            (Ty::Param(_), _) => format!("state the bound in the signature, as in `T:{wanted}`"),
            (Ty::App(Head::Map, _), Some(StdTrait::Selectable)) => LOOKUP_HINT.into(),
            _ if self.here.name() == "at"
                && matches!(args.first().map(|it| self.ty(*it)), Some(Ty::App(Head::Map, _))) =>
            {
                LOOKUP_HINT.into()
            }
            _ if self.here.name() == "format" => {
                "`format` takes its values in an array, as in `\"%d\" [1] format`".into()
            }
            (Ty::Str, Some(StdTrait::Addable)) if self.here.name() == "+" => {
                "`concat` joins strings".into()
            }
            _ if is_arithmetic && ty.element().is_some() => {
                format!("`{}.` works element by element", self.here.name())
            }
            (Ty::Int(_), Some(StdTrait::Iterable)) => {
                "`1 5 range` makes an array of integers, and `1 5 { … } for` counts".into()
            }
            (Ty::Bool, Some(StdTrait::Convertible)) => "`{ 1 } { 0 } if` gives a number".into(),
            _ if solver.program.is_callable(&ty) => return None,
            _ if solver.program[bound.id].automatic
                && ty.adt_id().is_some()
                && !missing.is_empty() =>
            {
                format!("`{name}` lacks {}", crate::check::wording::listed(missing))
            }
            (Ty::Float(_), Some(StdTrait::Size | StdTrait::Bitwise)) => {
                "`to_i64` converts a float to an integer".into()
            }
            (_, Some(StdTrait::Size)) => return None,
            (Ty::App(Head::Adt(_), _), _) | (_, None) => {
                let name = name.split('<').next().filter(|_| name.contains('_')).unwrap_or(&name);
                format!("implement it with `::{wanted} {{ … }} ::{name} impl`")
            }
            _ => return None,
        })
    }

    /// How to make two operands one type, or which word takes them as they are.
    pub fn unlike_hint(self, args: [Var; 2]) -> Option<String> {
        let [a, b] = args.map(|var| self.ty(var));
        let name = self.here.name();
        let has_twin = Word::named(&format!("{name}.")).is_some();
        let hint = match (name, &a, &b) {
            ("+", Ty::Str, _) => "`concat` appends a value to a string",
            ("+", _, Ty::Str) => "`to_str` gives a value's text, and `concat` joins strings",
            ("*", Ty::Str, _) => "`\"ab\" 3 repeat \"\" join` repeats a string",
            (_, _, Ty::Ident) => return self.value_hint(args[1], &a),
            ("concat", _, Ty::Str) => {
                "`concat` appends to the lower value: a `swap` or a `to_str` may be missing"
            }
            _ if has_twin && a.element().is_some() != b.element().is_some() => {
                return Some(format!("`{name}.` works element by element"));
            }
            (_, Ty::Param(_), _) | (_, _, Ty::Param(_)) => {
                "an integer literal can take the type of a parameter that has the bound `Number` \
                 or `Size`"
            }
            _ => {
                let [left, right] = [&a, &b].map(|ty| width(&self.infer.defaulted(ty)));
                let forward = self.conversion_hint(&a, &b);
                let is_wider = self.infer.is_number(&a) && left >= right;
                return forward.filter(|_| !is_wider).or(self.conversion_hint(&b, &a));
            }
        };
        Some(hint.into())
    }
}
