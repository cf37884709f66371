//! `slc crate`: a cargo package with its own copy of the libraries that it needs.

mod ledger;
mod manifest;

use crate::args::Crate;
use crate::failure::Outcome;
use crate::report::Reporter;
use crate::{carried, output};
use ledger::{File, Ledger};
use sl_transpiler::driver::Message;
use sl_transpiler::emit::{self, Linkage, Target};
use std::fs;

pub fn write(args: &Crate) -> Outcome {
    let folder = &args.output;
    let name = manifest::package_name(args.name.as_deref(), &super::stem(&args.input.file))?;
    let checked = super::checked_input(&args.input, args.lib)?;
    let program = &checked.checker.program;
    let ledger = Ledger::read(folder)?;

    let (root, target) =
        if args.lib { ("src/lib.rs", Target::Library) } else { ("src/main.rs", Target::Binary) };
    let (libraries, fit) = (carried::needed_by(program), carried::Fit::of(program, args.lib, true));
    let style =
        emit::Style { plain_arithmetic: args.arithmetic.plain_arithmetic, splits_modules: true };
    let mut files = vec![
        File::editable(
            "Cargo.toml",
            manifest::of_package(&name, libraries, args.lib, fit, style.plain_arithmetic),
        ),
        File::editable(".gitignore", "/target\n".into()),
    ];
    for draft in emit::drafts(program, &target, Linkage::Crates, style) {
        let path = if draft.path.is_empty() {
            root.into()
        } else {
            format!("src/{}.rs", draft.path.join("/"))
        };
        output::spare_sources(&folder.join(&path), &checked.files)?;
        files.push(File::generated(&path, draft.finish(path.rsplit('/').next())));
    }
    // The user's own manifest goes on naming the copies as it did, and may name both.
    let edited = fs::read_to_string(folder.join("Cargo.toml"))
        .ok()
        .filter(|_| ledger.was_edited("Cargo.toml"));
    let prefix = edited.as_deref().and_then(manifest::library_prefix).unwrap_or(&name);
    let is_named = |library: &&carried::Library| {
        edited.as_ref().is_some_and(|it| it.contains(&manifest::folder(library)))
    };
    let copied = carried::ALL
        .into_iter()
        .filter(|it| is_named(it) || libraries.iter().any(|needed| needed.name == it.name));
    for library in copied {
        let place = manifest::folder(library);
        files.push(File::generated(
            &format!("{place}/Cargo.toml"),
            manifest::of_library(prefix, library, fit),
        ));
        let sources = library.files(fit).into_iter();
        files.extend(
            sources.map(|(path, text)| File::generated(&format!("{place}/src/{path}"), text)),
        );
    }
    ledger.update(&files)?;

    let lacking = libraries.iter().filter(|library| edited.is_some() && !is_named(library));
    Reporter::new(args.input.flags.message_format).show_all(lacking.map(|library| {
        let text = "Cargo.toml was edited, so it is kept, but it lacks a dependency";
        let hint =
            format!("add `{}`", manifest::dependency(prefix, library, &manifest::folder(library)));
        Message { is_warning: true, ..Message::error(text) }.with_hint(hint)
    }));
    if style.plain_arithmetic && edited.is_some_and(|it| !it.contains("overflow-checks")) {
        let warning = Message {
            is_warning: true,
            ..Message::error(
                "Cargo.toml was edited, so it is kept, but it leaves overflow checks on",
            )
        };
        Reporter::new(args.input.flags.message_format)
            .show_all([warning.with_hint("add `overflow-checks = false` under `[profile.dev]`")]);
    }
    Ok(())
}
