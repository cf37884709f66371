//! `get` and `set`.

use crate::check::body::{Body, Step};
use crate::check::spelling::choices;
use crate::ir::{AdtKind, Literal, Op, Ty, Var};
use std::rc::Rc;

enum Field {
    /// By its index, with its type.
    Known(usize, Ty),
    /// One of these, which all have one type.
    Chosen(Vec<Rc<str>>),
}

impl Body<'_> {
    pub(super) fn get(&mut self, args: &[Var]) -> Step<Var> {
        match self.field(args)? {
            Field::Known(index, ty) => Ok(self.emit_one(Op::Get(index), &args[..1], ty)),
            Field::Chosen(names) => self.by_name(args, &names, "get"),
        }
    }

    pub(super) fn set(&mut self, args: &[Var]) -> Step<Var> {
        let field = self.field(args)?;
        let owner = self.ty(args[0]);
        let ty = match &field {
            Field::Known(_, ty) => ty.clone(),
            Field::Chosen(_) => self.checker.program.field_types(&owner, 0).swap_remove(0),
        };
        let args = self.coerce_all(args, &[owner.clone(), ty, Ty::Ident])?;
        match field {
            Field::Known(index, _) => Ok(self.emit_one(Op::Set(index), &args[..2], owner)),
            Field::Chosen(names) => self.by_name(&args, &names, "set"),
        }
    }

    /// The field that the top operand names. The lowest operand is the struct.
    fn field(&mut self, args: &[Var]) -> Step<Field> {
        let (owner, name) = (args[0], args[args.len() - 1]);
        if !self.unify(&self.ty(name), &Ty::Ident) {
            return Err(self.wrong_kind("a field's name on top, as in `::x`", args, name));
        }
        let ty = self.head_of(owner, None)?;
        let Some(id) = ty.adt_id().filter(|id| self.checker.program[*id].kind == AdtKind::Struct)
        else {
            return Err(self.wrong_kind("a struct", args, owner));
        };
        let names: Vec<Rc<str>> =
            self.checker.program[id].variants[0].fields.iter().map(|it| it.name.clone()).collect();
        let types = self.checker.program.field_types(&ty, 0);
        let Some(Literal::Ident(wanted)) = self.literal_of(name).cloned() else {
            if !types.is_empty()
                && types
                    .iter()
                    .all(|other| self.could_unify(&types[0], other) && self.unify(&types[0], other))
            {
                return Ok(Field::Chosen(names));
            }
            let message = format!(
                "this field is only known at run time, but the fields of `{}` don't have one type",
                self.type_text(&ty)
            );
            let error = self.with_origin(self.error(message), name);
            return Err(self.fault(error, &types));
        };
        if let Some(index) = names.iter().position(|name| *name == wanted) {
            return Ok(Field::Known(index, types[index].clone()));
        }
        let hint = choices(&wanted, "fields", names.iter().map(|name| &**name));
        Err(self.refuse(format!("`{}` has no field `{wanted}`", self.type_text(&ty)), hint))
    }

    /// `word` is `get` or `set`.
    fn by_name(&mut self, args: &[Var], names: &[Rc<str>], word: &str) -> Step<Var> {
        let arms: String =
            names.iter().map(|name| format!("::{name} => {{ ::{name} {word} }} ")).collect();
        let owner = self.ty(args[0]).adt_id().map_or("", |id| &self.checker.program[id].name);
        let code = format!(
            r#"{{ {arms} name => {{ "`{owner}` has no field `" name concat "`" concat fail }} }} match"#
        );
        self.compute(args, &code)
    }
}
