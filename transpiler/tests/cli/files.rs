//! Sources as people save and name them.

use crate::support::Folder;

const MAIN: &str = "// Greets.\n::part use\n\"grüß\ndich \" name concat print\n";
const PART: &str = "/// Whom to greet.\n\"世界 🌍\" ::name const\n::name ::part export\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_rust() {
    let folder = Folder::with(&[("main.sl", MAIN), ("part.sl", PART)]);
    assert_eq!(folder.slc(&["run", "main.sl"]).ok(), "grüß\ndich 世界 🌍\n");
    let clean = folder.slc(&["emit", "main.sl"]).ok();
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace(" ::", "\t::").into(),
        |text| text.trim_end().into(),
        |text| utf16(&format!("\u{FEFF}{text}").replace('\n', "\r\n"), u16::to_le_bytes),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
    ];
    for (index, save) in ways.iter().enumerate() {
        folder.write("main.sl", save(MAIN));
        folder.write("part.sl", save(PART));
        assert_eq!(folder.slc(&["emit", "main.sl"]).ok(), clean, "way {index}");
    }
}

#[test]
fn what_cannot_be_read_names_its_cause() {
    let folder = Folder::with(&[("main.sl", "::bad use")]);
    for (bytes, cause) in [
        (b"\n\"caf\xE9\" ::a const".to_vec(), "line 2 has invalid UTF-8 at byte offset 5"),
        (utf16("1 ::a const", u16::to_le_bytes), "UTF-16 with no byte-order mark"),
        (b"\xFF\xFE\0\0a\0\0\0".to_vec(), "UTF-32"),
        ("“hi” ::a const".into(), "curly quote"),
        ("1\u{A0}::a const".into(), "no-break space"),
        ("\u{1B}[1;32m1\u{1B}[0m ::a const".into(), "escape code"),
        (vec![b' '; (16 << 20) + 1], "limit of 16 MiB"),
    ] {
        folder.write("bad.sl", bytes);
        folder.slc(&["check", "bad.sl"]).ends(1, &["bad.sl", cause]);
        folder.slc(&["check", "main.sl"]).ends(1, &["bad.sl", cause]);
    }
}

#[test]
fn an_empty_file_is_a_program() {
    let folder = Folder::with(&[("empty.sl", "")]);
    assert_eq!(folder.slc(&["run", "--stack", "empty.sl"]).ok(), "stack:\n");
}

#[test]
fn any_file_name_will_do() {
    let folder = Folder::with(&[]);
    for (name, package) in [
        ("My Prog.v2.SL", "my-prog-v2"),
        ("1st.sl", "program-1st"),
        ("программа.sl", "program"),
        ("fn.sl", "program-fn"),
        #[cfg(unix)]
        ("a\"b\\c\n{}.sl", "a-b-c"),
    ] {
        folder.write(name, "1 print 1 0 / print");
        assert_eq!(folder.slc(&["run", name]).ends(1, &[&format!("{name}:1:13")]).stdout, "1\n");
        folder.slc(&["crate", name, "-o", package]).ok();
        assert!(
            folder
                .read(&format!("{package}/Cargo.toml"))
                .contains(&format!("\nname = \"{package}\"\n"))
        );
    }
}
