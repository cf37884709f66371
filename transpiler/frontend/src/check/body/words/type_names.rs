//! Whether an answer of `type_of` is the type that another answer or a literal stands for.

use crate::check::declare::{Def, Resolver, is_built_in_type};
use crate::ir::{ModuleId, Ty};
use crate::source::Span;
use crate::syntax::Name;

/// The name that an identifier's text spells, as in `Pair<i64 Array<char>>`.
pub fn name_from(text: &str, span: Span) -> Name {
    let Some((head, rest)) = text.strip_suffix('>').and_then(|text| text.split_once('<')) else {
        return Name::plain(text.into(), span);
    };
    let mut depth = 0;
    let args = rest.split(|next: char| {
        depth += i32::from(next == '<') - i32::from(next == '>');
        next == ' ' && depth == 0
    });
    Name { args: args.map(|arg| name_from(arg, span)).collect(), ..Name::plain(head.into(), span) }
}

impl<'a> Resolver<'a> {
    /// The arguments that `type_of` shows.
    fn shown_arguments(self, ty: &Ty) -> &[Ty] {
        &ty.args()[..ty.adt_id().map_or(ty.args().len(), |id| self.program[id].written_params)]
    }

    fn head_text(self, ty: &Ty) -> String {
        self.program.type_name(ty, &[]).split('<').next().unwrap_or_default().into()
    }

    /// Whether two types are one, as far as `type_of` shows them. It doesn't tell blocks apart.
    pub fn are_reflected_alike(self, a: &Ty, b: &Ty) -> bool {
        let named = |ty: &Ty| ty.adt_id().filter(|_| !self.program.is_code(ty)).or(ty.extern_id());
        let mut parts = self.shown_arguments(a).iter().zip(self.shown_arguments(b));
        self.head_text(a) == self.head_text(b)
            && named(a) == named(b)
            && parts.all(|(a, b)| self.are_reflected_alike(a, b))
    }

    /// Whether a literal that is written in `module` stands for the type. A part of it that names no
    /// type there is compared as a text.
    pub fn is_name_of(self, name: &Name, module: ModuleId, ty: &Ty) -> bool {
        let is_head =
            match self.lookup(module, &name.text, name.span).ok().flatten().map(|it| it.def) {
                Some(Def::Type(id)) => ty.adt_id().or(ty.extern_id()) == Some(id),
                _ if is_built_in_type(&name.text) && ty.is_users() && !self.program.is_code(ty) => {
                    false
                }
                _ => *name.text == self.head_text(ty),
            };
        is_head && self.are_names_of(&name.args, module, self.shown_arguments(ty))
    }

    pub fn are_names_of(self, names: &[Name], module: ModuleId, types: &[Ty]) -> bool {
        names.len() == types.len()
            && names.iter().zip(types).all(|(name, ty)| self.is_name_of(name, module, ty))
    }
}
