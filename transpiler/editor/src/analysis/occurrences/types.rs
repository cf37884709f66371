//! The names in types, and type parameters. It knows no code.

use super::Walk;
use crate::analysis::symbols::Kind;
use crate::analysis::target::{Target, built_in_type};
use sl_frontend::check::looks_like_parameter;
use sl_frontend::syntax::{self, Name, Tuple};

impl Walk<'_> {
    pub(super) fn parameters(&mut self, defined: &Name) {
        self.params.extend(defined.args.iter().map(|param| (param.text.clone(), None)));
        self.types(&defined.args);
    }

    pub(super) fn signature(&mut self, defined: &Name, tuple: &Tuple) {
        self.parameters(defined);
        self.declare_bounded(&tuple.outputs);
        self.types(&tuple.inputs);
        self.types(&tuple.outputs);
    }

    /// A name with a bound is a parameter, also where it stands before that.
    fn declare_bounded(&mut self, names: &[Name]) {
        for name in names {
            self.params.extend(name.annotation.as_ref().map(|_| (name.text.clone(), None)));
            self.declare_bounded(&name.args);
        }
    }

    pub(super) fn types(&mut self, names: &[Name]) {
        self.declare_bounded(names);
        names.iter().for_each(|name| self.ty(name));
    }

    pub(super) fn ty(&mut self, name: &Name) {
        let text = &*name.text;
        let mut param = self.params.iter().position(|it| it.0 == name.text);
        if param.is_none()
            && text != "Self"
            && looks_like_parameter(text)
            && self.global(text).is_none()
        {
            param = Some(self.params.len());
            self.params.push((name.text.clone(), None));
        }
        match param {
            _ if !text.starts_with(syntax::is_name_start) || text == "Self" => {}
            Some(index) => {
                let new = || self.symbols.add(self.checker, self.module, name, Kind::TypeParameter);
                let id = *self.params[index].1.get_or_insert_with(new);
                self.add(self.bare(name), [Target::Symbol(id)]);
            }
            // A function doesn't hide the built-in type of its name.
            None if self.global(text).is_some_and(|it| !self.is_type_or_trait(&it)) => {
                self.add(self.bare(name), built_in_type(text));
            }
            None => self.path(name),
        }
        self.attached(name);
    }

    pub(super) fn attached(&mut self, name: &Name) {
        name.args.iter().chain(name.annotation.as_deref()).for_each(|it| self.ty(it));
    }
}
