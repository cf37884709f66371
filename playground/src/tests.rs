use crate::{Page, Stream, answer};
use serde_json::{Value, json};
use std::cell::RefCell;

#[derive(Default)]
struct Screen(RefCell<String>);

impl Page for Screen {
    fn show(&self, _: Stream, text: &str) {
        self.0.borrow_mut().push_str(text);
    }

    fn now(&self) -> f64 {
        7.0
    }
}

/// The answer to a request about this code, and the output.
fn ask(kind: &str, code: &str) -> (Value, String) {
    let files = json!([{ "name": "lib/twice.sl", "text": "(i64 -- i64) { 2 * } ::double fn ::double ::twice export" }]);
    let request = json!({
        "kind": kind,
        "project": { "code": code, "input": "Ada\n", "args": [], "files": files },
        "conditions": { "seed": 1, "time": 0.0 },
        "from": 0,
        "to": 100,
    });
    sl_runtime::with_big_stack(|| {
        let screen: &Screen = Box::leak(Box::default());
        (answer(request.to_string().as_bytes(), screen).unwrap(), screen.0.take())
    })
}

/// Each step as its indented word, and what the program holds before it.
fn steps(code: &str) -> Vec<String> {
    let (recording, states) = (ask("record", code).0, ask("inspect", code).0);
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let slot = |it: &Value| {
        let [name, text, ty] = ["name", "text", "type"].map(|key| it[key].as_str());
        format!(
            " {}{}:{}",
            name.map_or("".into(), |it| format!("{it}=")),
            text.unwrap(),
            ty.unwrap()
        )
    };
    let step = |(index, state): (usize, &Value)| {
        let range = &recording["places"][number(&recording["steps"][index])]["range"];
        let indent = "  ".repeat(number(&recording["levels"][index]) - 1);
        let slots = String::from_iter(state["slots"].as_array().unwrap().iter().map(slot));
        format!("{indent}{} |{slots}", &code[number(&range[0])..number(&range[1])])
    };
    states.as_array().unwrap().iter().enumerate().map(step).collect()
}

#[test]
fn a_run_has_input_files_modules_and_a_clock() {
    let code = r#"::lib::twice use
        "Who? " input "lib/name.txt" write  "lib" list_dir print  now  21 twice::double"#;
    let (outcome, output) = ask("run", code);
    assert_eq!(output, "Who? [\"name.txt\" \"twice.sl\"]\n");
    assert_eq!(outcome["stack"], "7.0 42");
    assert_eq!(outcome["written"], json!([{ "name": "lib/name.txt", "text": "Ada" }]));
}

#[test]
fn endless_output_meets_its_limit() {
    let code = r#"{ true } { "ä" 1001 repeat "" join print } while"#;
    let (outcome, output) = ask("run", code);
    assert!(outcome["ending"]["report"].as_str().unwrap().contains("limit of 1 MB"));
    assert!((999_990..=1_000_000).contains(&output.len()));
    let recording = ask("record", code).0;
    assert_eq!(recording["ending"], Value::Null);
    assert_eq!(recording["output"].as_array().unwrap().len(), 1_000_000 / 2003);
}

#[test]
fn places_count_utf16_units() {
    let (analysis, _) = ask("analyse", "\u{FEFF}\"😀é\" dupe");
    assert_eq!(analysis["problems"][0]["range"], json!([7, 11]));
    assert_eq!(analysis["problems"][0]["fix"]["change"]["insert"], "dup");
}

#[test]
fn shuffles_are_steps_and_calls_lie_deeper() {
    let expected = [
        "1 |",
        "\"a\" | 1:i64",
        "swap | 1:i64 \"a\":String",
        "square | \"a\":String 1:i64",
        "  dup | 1:i64",
        "  * | 1:i64 1:i64",
        "  } | 1:i64",
        " | \"a\":String 1:i64",
    ];
    assert_eq!(steps(r#"(i64 -- i64) { dup * } ::square fn 1 "a" swap square"#), expected);
}

#[test]
fn a_step_has_the_names_and_the_blocks() {
    let expected = ["2 |", "{ n } | 2:i64", "let | 2:i64 { n }:block", "n | n=2:i64"];
    assert_eq!(steps("2 { n } let n")[..4], expected);
}

#[test]
fn showing_a_value_makes_no_step_and_no_output() {
    let code = r#"(i64 --) { n: } ::Loud struct
        ::Stringifiable { (Self -- String) { drop "noise" print "loud" } to_str: } ::Loud impl
        1 Loud drop"#;
    assert_eq!(steps(code), ["1 |", "Loud | 1:i64", "drop | loud:Loud", " |"]);
    assert_eq!(ask("record", code).0["output"], json!([]));
}
