//! The IR as text, for people who work on the compiler.
//!
//! ```text
//! fn twice(%0: i64) -> (i64) {
//!     %1: i64 = * %0 2
//!     yield %1
//! }
//! ```

use super::{Block, Exit, Function, Literal, Op, Pattern, Program, Stmt, Ty, Var};
use crate::collections::HashMap;

/// A function with this body, or with none. `note` may give a word to put before a value's type.
///
/// Values are numbered as they appear, so the text doesn't depend on those that a pass gave up.
pub fn print(
    program: &Program,
    function: &Function,
    body: Option<&Block>,
    note: &dyn Fn(Var) -> &'static str,
) -> String {
    let (numbers, text) = Default::default();
    let mut printer = Printer { program, function, note, numbers, text, depth: 0 };
    let params: Vec<&str> = function.type_params.iter().map(|it| &*it.name).collect();
    let generics = if params.is_empty() { "".into() } else { format!("<{}>", params.join(" ")) };
    let (inputs, outputs) = (printer.defined(&function.params), printer.types(&function.outputs));
    let head = format!("fn {}{generics}({inputs}) -> ({outputs})", function.name);
    match body {
        Some(body) => printer.block(&head, body),
        None => printer.line(&head),
    }
    printer.text
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    note: &'a dyn Fn(Var) -> &'static str,
    numbers: HashMap<Var, usize>,
    text: String,
    depth: usize,
}

/// The parts that aren't empty, with a space between each two.
fn spaced<const N: usize>(parts: [&str; N]) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
    }

    fn block(&mut self, head: &str, block: &Block) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        let exit = match block.exit {
            Exit::Yield(_) => "yield",
            Exit::Break(_) => "break",
            Exit::Continue(_) => "continue",
            Exit::Return(_) => "return",
            Exit::Test(_) => "test",
            Exit::Never => "never",
        };
        let values = self.values(block.exit.values());
        self.line(&spaced([exit, &values]));
        self.depth -= 1;
        self.line("}");
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let (args, results) = (self.values(&stmt.args), self.defined(&stmt.results));
        let equals = if results.is_empty() { "" } else { "=" };
        self.line(&spaced([&results, equals, &self.operation(stmt), &args]));
        self.depth += 1;
        for (index, block) in stmt.op.blocks().into_iter().enumerate() {
            let head = match &stmt.op {
                Op::If(_) => ["then", "else"][index].into(),
                Op::Match(arms) => {
                    let arrow = if arms[index].is_guard { " if" } else { " =>" };
                    self.pattern(&arms[index].pattern, self.function.ty(stmt.args[0])) + arrow
                }
                op => format!("({})", self.defined(&op.given_to(index))),
            };
            self.block(&head, block);
        }
        self.depth -= 1;
    }

    fn operation(&self, stmt: &Stmt) -> String {
        let ty = |vars: &[Var]| vars.first().map_or(&Ty::Error, |&var| self.function.ty(var));
        let with_types = |name: &str, types: &[Ty]| match types {
            [] => format!("call {name}"),
            _ => format!("call {name}<{}>", self.types(types)),
        };
        match &stmt.op {
            Op::Word(word) => word.name().into(),
            Op::Intrinsic(intrinsic) => format!("{intrinsic:?}"),
            Op::Call(id, types) => {
                let callee = self.program.functions.get(id.0 as usize);
                with_types(callee.map_or("?", |it| &it.name), types)
            }
            Op::Method(id, index, types) => {
                let owner = &self.program[*id];
                with_types(&format!("{}::{}", owner.name, owner.methods[*index].name), types)
            }
            Op::Bind(id, _) => format!("bind {} {}", self.program[*id].name, id.0),
            Op::Run => "run".into(),
            Op::MakeArray => "array".into(),
            Op::Make(variant) => format!("make {}", self.variant(ty(&stmt.results), *variant)),
            Op::Get(field) => format!("get.{field}"),
            Op::Set(field) => format!("set.{field}"),
            Op::Unpack => "unpack".into(),
            Op::If(_) => "if".into(),
            Op::Match(_) => "match".into(),
            Op::Loop(inner) => format!("loop {:?}", inner.source),
            Op::Stage(stage) if stage.is_parallel => "stage parallel Map".into(),
            Op::Stage(stage) => format!("stage {:?}", stage.kind),
        }
    }

    /// The text is also for IR that the verifier refuses, so the variant may not exist.
    fn variant(&self, ty: &Ty, index: usize) -> String {
        let variant = ty.adt_id().and_then(|id| self.program[id].variants.get(index));
        variant.map_or(format!("#{index}"), |it| it.name.to_string())
    }

    fn pattern(&mut self, pattern: &Pattern, ty: &Ty) -> String {
        let types = self.program.part_types(pattern, ty);
        let mut parts =
            Vec::from_iter(pattern.parts().iter().zip(&types).map(|(it, ty)| self.pattern(it, ty)));
        match pattern {
            Pattern::Wildcard => "_".into(),
            Pattern::Bind(var) => self.defined(&[*var]),
            Pattern::Literal(value) => literal(value),
            Pattern::Range(low, high) => format!("{low}..={high}"),
            Pattern::Variant(index, _) if parts.is_empty() => self.variant(ty, *index),
            Pattern::Variant(index, _) => {
                format!("{}({})", self.variant(ty, *index), parts.join(", "))
            }
            Pattern::Or(_) => parts.join(" | "),
            Pattern::Array(_, rest) => {
                rest.iter().for_each(|index| parts.insert(*index, "..".into()));
                format!("[{}]", parts.join(", "))
            }
        }
    }

    fn types(&self, types: &[Ty]) -> String {
        let name = |ty| self.program.type_name(ty, &self.function.type_params);
        types.iter().map(name).collect::<Vec<_>>().join(", ")
    }

    fn value(&mut self, var: Var) -> String {
        let next = self.numbers.len();
        match &self.function.var(var).literal {
            Some(value) => literal(value),
            None => format!("%{}", self.numbers.entry(var).or_insert(next)),
        }
    }

    fn values(&mut self, vars: &[Var]) -> String {
        vars.iter().map(|&var| self.value(var)).collect::<Vec<_>>().join(" ")
    }

    fn defined(&mut self, vars: &[Var]) -> String {
        let define = |&var: &Var| {
            let ty = self.types(std::slice::from_ref(self.function.ty(var)));
            spaced([&(self.value(var) + ":"), (self.note)(var), &ty])
        };
        vars.iter().map(define).collect::<Vec<_>>().join(", ")
    }
}

fn literal(value: &Literal) -> String {
    let list = |items: &[Literal]| items.iter().map(literal).collect::<Vec<_>>().join(" ");
    match value {
        Literal::Int(number) => number.to_string(),
        Literal::Float(number) => format!("{number:?}"),
        Literal::Bool(flag) => flag.to_string(),
        Literal::Char(c) => format!("{c:?}"),
        Literal::Str(text) => format!("{text:?}"),
        Literal::Ident(name) => format!("::{name}"),
        Literal::Array(items) => format!("[{}]", list(items)),
        Literal::Data(variant, fields) => format!("#{variant}({})", list(fields)),
        Literal::Map(entries) => {
            let entries = entries.iter().map(|(key, it)| literal(key) + " => " + &literal(it));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
        }
    }
}
