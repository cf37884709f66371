//! What each pass does to a small function.

use crate::assert_snapshot;
use sl_frontend::ir::{self, Program};
use sl_frontend::passes::{ALL, Effects, prepare};
use sl_tests::listings;
use sl_transpiler::emit::{self, Target};

/// The function `f` after the checker and after each shared pass.
fn stages(program: &Program) -> Vec<(String, String)> {
    let id = program.live.iter().find(|&&id| &*program[id].name == "f").unwrap();
    let mut stages = Vec::new();
    prepare(program, &Effects::default(), *id, ALL, &mut |pass, unit| {
        stages.push((pass.into(), ir::print(program, &unit.function, Some(&unit.body), &|_| "")));
    });
    stages
}

#[test]
fn before_and_after() {
    for mut listing in listings("passes") {
        listing.program.shows_stack = false;
        let texts = listing.program.checked(|program| {
            let stages = stages(program);
            if listing.topic == "rust" {
                let last = emit::ir(program, &Target::TestRunner);
                return [stages.last().unwrap().1.clone(), last];
            }
            let index = stages.iter().position(|(pass, _)| *pass == listing.name).unwrap();
            [index - 1, index].map(|it| stages[it].1.clone())
        });
        let [before, after] = texts.unwrap();
        assert_ne!(before, after, "{} changes nothing", listing.name);
        let text = format!("{}\n\n// before\n{before}\n// after\n{after}", listing.source);
        assert_snapshot("passes", &listing.name, &text);
    }
}
