//! Checks more code against a finished program: for `eval`, for words on `Any`, and for the REPL.

use super::body::{Env, Goal};
use super::rollback::Rollback;
use super::text_cache::{self, Footprint, TextCache};
use super::texts::Text;
use super::{Checker, body};
use crate::collections::HashSet;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtId, FnId, Literal, ModuleId, SiteId, Ty};
use crate::source::{Loader, Span};
use crate::syntax::{Item, Node, NodeKind};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A place where code is checked at run time.
pub(super) struct Site {
    pub action: Action,
    pub env: Env,
    pub span: Span,
}

pub(super) enum Action {
    /// Runs this code on the operands.
    Code(Rc<[Node]>, Vec<Operand>),
    /// `format`, with each operand after the first as one value.
    Format(Vec<Operand>),
    /// Runs a text, which must leave these types if there are any.
    Eval(Option<Vec<Ty>>),
}

/// An operand of a word that is resolved at run time. Literals stay literals, as words treat them apart.
pub(super) enum Operand {
    Passed,
    Literal(Literal, Ty),
    /// A number with no type yet.
    Bare(Literal),
}

#[derive(Default)]
pub(super) struct Session {
    pub started: bool,
    /// Functions that have no errors, nor does anything that they reach.
    pub accepted: HashSet<FnId>,
    /// The types of blocks that running code may find in a cell, and so that can't grow.
    pub blocks_in_cells: BTreeSet<AdtId>,
    /// The scope of the last text that defined anything. It sees those before it.
    pub latest: Option<ModuleId>,
    /// What the REPL's `let`s have named, before the last entry and after it. The values lie on top of the stack.
    pub names: [Vec<Rc<str>>; 2],
    pub cache: TextCache,
    /// How things stood before the last text, if that defined anything.
    before: Option<super::Snapshot>,
}

type Checked = Result<FnId, Vec<Diagnostic>>;

fn defines(Text { unit, .. }: &Text) -> bool {
    !unit.items.is_empty() || unit.code.iter().any(|it| matches!(it.kind, NodeKind::Const(_)))
}

impl Checker {
    /// Checks the word of a `Dynamic` site. The function takes values of these types, and gives
    /// the site's results as one `Array<Any>`.
    pub fn check_dynamic(&mut self, id: SiteId, types: &[Ty]) -> Checked {
        let site = self.sites[id.0 as usize].clone();
        self.cached(id, "", types, |checker| {
            checker.settle(site.span, &Goal::Dynamic { site: &site, types }, None)
        })
    }

    /// Checks the text of an `Eval` site. The function takes values of these types, and gives the
    /// new stack as one `Array<Any>`. Results are cached.
    pub fn check_eval(&mut self, id: SiteId, code: &str, types: &[Ty]) -> Checked {
        let site = self.sites[id.0 as usize].clone();
        let Action::Eval(outputs) = &site.action else { unreachable!("only `eval` has a text") };
        self.cached(id, code, types, |checker| {
            let before = Footprint::of(checker);
            let text = checker.texts.read_file(&mut checker.program, "<eval>", code, false);
            let (env, files) = (Some(&site.env), &mut { crate::source::NO_FILES });
            let checked = checker.check_text(&text, env, types, outputs.as_deref(), files);
            if !defines(&text) {
                text_cache::note(checker, before);
            }
            checked
        })
    }

    /// Keeps that cache within its bound, and gives the functions that are gone. Their ids may be
    /// used again. `running` are those of the texts that have not ended yet.
    pub fn evict_texts(&mut self, running: &[FnId]) -> Vec<FnId> {
        text_cache::make_room(self, running)
    }

    /// Checks a REPL entry, as `check_eval` does. The function also prints `stack: …`. Definitions
    /// replace earlier ones. The entry's warnings are left in `diagnostics`.
    pub fn check_entry(&mut self, code: &str, types: &[Ty], loader: &mut dyn Loader) -> Checked {
        self.session.started = true;
        self.texts.counts_depth = true;
        self.session.names[0] = self.session.names[1].clone();
        let text = self.texts.read_file(&mut self.program, "<repl>", code, false);
        self.check_text(&text, None, types, None, loader).inspect_err(|_| self.undo_entry())
    }

    /// Forgets the definitions of the last entry that was accepted, because running it failed.
    pub fn undo_entry(&mut self) {
        self.session.names[1] = self.session.names[0].clone();
        if let Some(before) = self.session.before.take() {
            self.roll_back(&before);
        }
    }

    /// The names that the main file and the entries have defined.
    pub fn defined_names(&self) -> Vec<String> {
        let module = self.session.latest.unwrap_or(ModuleId::ROOT);
        let methods = self.defs.methods.keys().filter(|it| self.resolver().is_method(module, it));
        let mut all: Vec<String> =
            methods.chain(&self.session.names[1]).map(|name| name.to_string()).collect();
        for (name, def) in self.resolver().visible_names(module) {
            all.push(name.into());
            all.extend(
                self.resolver().variants_of(def).map(|variant| format!("{name}::{variant}")),
            );
        }
        all.sort();
        all.dedup();
        all
    }

    fn cached(
        &mut self,
        id: SiteId,
        code: &str,
        types: &[Ty],
        check: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        self.session.started = true;
        let key = (id, code.to_string(), types.to_vec());
        if let Some(function) = self.session.cache.functions.get(&key) {
            return Ok(*function);
        }
        self.session.blocks_in_cells.clone_from(&self.closures.in_cells);
        let latest = self.session.latest;
        let function = check(self)?;
        if latest == self.session.latest {
            self.session.cache.functions.insert(key, function);
        } else {
            // New definitions can change what a text means.
            self.session.cache.functions.clear();
        }
        Ok(function)
    }

    /// `around` is the environment of an `eval`; a REPL entry has none.
    fn check_text(
        &mut self,
        text: &Text,
        around: Option<&Env>,
        types: &[Ty],
        outputs: Option<&[Ty]>,
        loader: &mut dyn Loader,
    ) -> Checked {
        self.session.before = None;
        self.defs.diagnostics.clone_from(&text.diagnostics);
        let (unit, defines) = (&text.unit, defines(text));
        let before = defines.then(|| self.snapshot_with_definitions());
        let outer = around.map_or(ModuleId::ROOT, |env| env.module);
        let file = self.defs.scopes[&outer].file;
        let module = self.declarer().add_module(Vec::new(), Default::default(), file);
        let scopes = self.session.latest.into_iter().chain([outer, ModuleId::ROOT]).collect();
        self.declarer().scope_mut(module).outer = scopes;
        self.declarer().scope_mut(module).is_entry = around.is_none();
        let progress = self.progress();
        if defines {
            self.declarer().declare(module, &[unit], loader);
            self.session.latest = Some(module);
        }
        if around.is_some() {
            self.refuse_redefinitions(module);
        }
        if unit.items.iter().any(|item| matches!(item, Item::Impl { .. } | Item::Use { .. })) {
            self.start_round();
        }
        let env = around.map_or(Env::new(module), |env| env.moved_to(module));
        let goal =
            Goal::Text { code: &unit.code, env: &env, types, outputs, is_entry: around.is_none() };
        let end = self.program.sources.file(text.file).text.trim_end().len() as u32;
        let checked = self.settle(Span { file: text.file, start: 0, end }, &goal, Some(&progress));
        self.session.before = before;
        if let Some(before) = self.session.before.take_if(|_| checked.is_err()) {
            self.roll_back(&before);
        }
        checked
    }

    fn refuse_redefinitions(&mut self, module: ModuleId) {
        let scope = &self.defs.scopes[&module];
        let mut errors = Vec::new();
        for (name, entry) in &scope.defs {
            let known = scope
                .outer
                .iter()
                .find_map(|outer| self.resolver().lookup(*outer, name, entry.span).ok()?);
            if let Some(known) =
                known.filter(|it| it.def != entry.def && it.span != Span::default())
            {
                let error =
                    Diagnostic::error(entry.span, format!("an `eval` can't define `{name}` again"));
                errors.push(error.with_note_at(known.span, "it is defined here"));
            }
        }
        self.defs.diagnostics.append(&mut errors);
    }

    /// Checks a goal and the definitions since `progress`, in as many rounds as they need.
    fn settle(
        &mut self,
        place: Span,
        goal: &Goal,
        progress: Option<&super::entries::Progress>,
    ) -> Checked {
        if self.round.outdated.is_some() {
            self.start_round();
        }
        let (function, mut roots) = self.in_rounds(|checker| {
            let roots = progress.map_or(Vec::new(), |from| checker.check_definitions(from));
            let function = checker.add_function("eval", ModuleId::ROOT, place);
            body::check(checker, function, goal);
            checker.check_waiting();
            (function, roots)
        });
        roots.push(function);
        let reached = self.reached(&roots);
        let mut diagnostics = std::mem::take(&mut self.defs.diagnostics);
        diagnostics.extend(self.diagnostics_of(&reached));
        if !diagnostics.iter().any(|it| it.is_error()) {
            diagnostics.extend(super::sharing::faults(&self.program, &reached));
        }
        self.diagnostics = self.polish(diagnostics);
        if self.has_errors() {
            return Err(std::mem::take(&mut self.diagnostics)
                .into_iter()
                .filter(Diagnostic::is_error)
                .collect());
        }
        self.session.accepted.extend(reached);
        Ok(function)
    }
}
