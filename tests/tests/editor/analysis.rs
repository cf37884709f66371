//! On a sample of the corpus: every word is understood, names can be renamed, and a text with a piece cut
//! out still gets answers.

use sl_editor::analysis::{Analysis, Project, Settings, Severity, complete};
use sl_editor::highlight::Class;
use sl_frontend::check::Checker;
use sl_frontend::interpret::evaluate_constant;
use sl_tests::dice::Dice;
use sl_tests::findings::setting;
use sl_tests::{MAIN, listings};
use sl_transpiler::driver::with_big_stack;

type Files<'a> = &'a [(&'a str, &'a str)];

fn for_sample(mut check: impl FnMut(&str, Files, &mut Dice) + Send) {
    with_big_stack(|| {
        let (all, mut dice) = (listings("corpus"), Dice::new(setting("SL_SEED", 0)));
        let step = all.len().div_ceil(setting("SL_PROGRAMS", 40) as usize);
        for listing in all.iter().skip(dice.below(step)).step_by(step) {
            let files = listing.program.files.iter();
            let files =
                Vec::from_iter(files.map(|(name, text)| (&**name, str::from_utf8(text).unwrap())));
            check(&listing.program.text, &files, &mut dice);
        }
    });
}

#[test]
fn each_word_is_understood_and_a_name_can_be_changed() {
    let mut renamings = Vec::new();
    for_sample(|text, mut files, dice| {
        let settings = Settings::default();
        let analysis = Analysis::new(MAIN, text, &mut files, &settings);
        let problems = analysis.problems(&mut files, &settings);
        assert!(problems.iter().all(|it| it.severity != Severity::Error), "{text}{problems:?}");
        let (pieces, text) = (analysis.highlights(), &*analysis.main_file().text);
        // What the text of an `eval` defines has no place in a file.
        for (range, _) in
            pieces.iter().filter(|it| it.1 == Class::Plain && !text.contains("\" eval"))
        {
            assert_eq!(&text[range.clone()], "_", "{text}");
        }
        let names = pieces.into_iter().filter(|(range, _)| analysis.renamable(range.start).is_ok());
        let Some((range, _)) = dice.pick_any(names) else { return };
        let new = if text[range.clone()].starts_with(char::is_uppercase) { "Z9" } else { "fresh" };
        let mut project =
            Project { users_of: &|_| Vec::new(), loader: &mut files, settings: &settings };
        renamings.push(project.rename(&analysis, range.start, new));
    });
    // A few must be refused, such as a field that is chosen at run time.
    let refusals = Vec::from_iter(renamings.iter().filter_map(|it| it.as_ref().err()));
    assert!(refusals.len() * 10 < renamings.len(), "{refusals:#?}");
}

#[test]
fn a_correct_text_has_the_stacks_that_the_checker_alone_gives() {
    for_sample(|text, mut files, _| {
        let checker = Checker::new(Default::default(), evaluate_constant);
        let (checker, index) = checker.check_with_index(MAIN, text, &mut files);
        let stacks = |analysis: Analysis| analysis.line_hints(0..text.len());
        let shown = stacks(Analysis::new(MAIN, text, &mut files, &Settings::default()));
        // A block that is never run may add some.
        let plain = stacks(Analysis::of_checked(checker, index));
        assert!(plain.iter().all(|it| shown.contains(it)), "{text}\n{plain:?}\n{shown:?}");
    });
}

#[test]
fn the_hints_of_one_line_are_those_of_the_whole_text() {
    for_sample(|text, mut files, dice| {
        let settings = Settings::default();
        let all = Analysis::new(MAIN, text, &mut files, &settings).line_hints(0..text.len());
        for hint in [dice.pick_any(&all), dice.pick_any(&all)].into_iter().flatten() {
            let alone =
                Analysis::line_hints_alone((MAIN, text), hint.0..hint.0, &mut files, &settings);
            assert_eq!(alone, std::slice::from_ref(hint), "{text}");
        }
    });
}

#[test]
fn a_text_with_a_gap_gets_answers_inside_its_bounds() {
    for_sample(|text, mut files, dice| {
        let places = Vec::from_iter(text.char_indices().map(|it| it.0).chain([text.len()]));
        let start = dice.below(places.len());
        let length = dice.pick(&[1, 4, 20, text.len()]);
        let (cursor, end) = (places[start], places[(start + length).min(places.len() - 1)]);
        let text = [
            &text[..cursor],
            dice.pick(&["", "", "{", "\"", "::", ")", "é", " => "]),
            &text[end..],
        ]
        .concat();
        let settings = Settings::default();
        let analysis = Analysis::new(MAIN, &text, &mut files, &settings);
        let completions = complete((MAIN, &text), cursor, &mut files, &|_| Vec::new(), &settings);
        let ranges = (analysis.highlights().into_iter().map(|it| it.0))
            .chain(analysis.problems(&mut files, &settings).into_iter().map(|it| it.range))
            .chain(analysis.line_hints(0..text.len()).into_iter().map(|it| it.0..it.0))
            .chain(places.iter().filter_map(|at| analysis.hover(*at)).map(|it| it.0))
            .chain(analysis.add_missing_arms(cursor).map(|it| it.edit.range))
            .chain([completions.range]);
        for range in ranges {
            assert!(text.get(range.clone()).is_some(), "{range:?} in {text}");
        }
    });
}
