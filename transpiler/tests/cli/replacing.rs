//! `slc` and the word `write` replace a file by one rule.

use crate::support::{Folder, Ran, SLC, run};
use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::process::Stdio;

/// Shell commands that write a text with `fn main` to the path that follows.
const WRITERS: [&str; 2] = ["\"$0\" emit a.sl -o", "\"$0\" run --interpret a.sl"];

fn folder() -> Folder {
    Folder::with(&[("a.sl", r#""fn main\n" args 0 at write"#), ("old", "old\n")])
}

fn shell(folder: &Folder, script: &str) -> Ran {
    run(&mut folder.command("sh", &["-c", script, SLC]))
}

fn mode(folder: &Folder, name: &str) -> u32 {
    fs::metadata(folder.path(name)).unwrap().mode() & 0o7777
}

#[test]
fn links_are_followed() {
    for writer in WRITERS {
        let folder = folder();
        fs::create_dir(folder.path("sub")).unwrap();
        let links = [("soft", "old"), ("dangling", "sub/on"), ("sub/on", "new"), ("loop", "loop")];
        links.iter().for_each(|(link, target)| symlink(target, folder.path(link)).unwrap());
        shell(&folder, &format!("{writer} soft && {writer} dangling")).ok();
        assert!(
            folder.read("old").contains("fn main") && folder.read("sub/new").contains("fn main")
        );
        shell(&folder, &format!("{writer} loop")).ends(1, &["can't write `loop`"]);
        assert!(links.iter().all(|(link, _)| folder.path(link).is_symlink()));

        folder.write("old", "old");
        fs::hard_link(folder.path("old"), folder.path("hard")).unwrap();
        shell(&folder, &format!("{writer} hard")).ok();
        assert!(folder.read("old").contains("fn main"));
        assert!(folder.files("").iter().all(|name| !name.starts_with('.')));
    }
}

#[test]
fn the_mode_and_the_owner_are_kept() {
    for writer in WRITERS {
        let folder = folder();
        let path = folder.path("old");
        // Only root may give a file away.
        _ = chown(&path, Some(4321), Some(8765));
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        let before = fs::metadata(&path).unwrap();
        shell(&folder, &format!("umask 007; {writer} old && {writer} new")).ok();
        let after = fs::metadata(&path).unwrap();
        assert_eq!((after.uid(), after.gid()), (before.uid(), before.gid()));
        assert_ne!(after.ino(), before.ino(), "it was written in place");
        assert_eq!([mode(&folder, "old"), mode(&folder, "new")], [0o640, 0o660]);
    }
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    for writer in WRITERS {
        let folder = folder();
        symlink("/dev/fd/1", folder.path("out")).unwrap();
        for script in [
            format!("{{ {writer} out; echo later; }} >> old"),
            format!("{{ echo old; {writer} /dev/fd/1; echo later; }} > old"),
            format!("{{ echo old >&3; {writer} /dev/fd/3; echo later >&3; }} 3> old"),
        ] {
            shell(&folder, &script).ok();
            let log = folder.read("old");
            let is_whole = log.starts_with("old\n") && log.ends_with("\nlater\n");
            assert!(is_whole && log.contains("fn main"), "{script}: {log}");
        }
        shell(&folder, &format!("{writer} /dev/fd/99")).ends(1, &["can't write `/dev/fd/99`"]);
    }
}

#[test]
fn a_named_pipe_stays_one() {
    for writer in WRITERS {
        let folder = folder();
        let read = shell(&folder, &format!("mkfifo pipe; cat pipe & {writer} pipe; wait")).ok();
        assert!(read.contains("fn main"));
        assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
    }
}

#[test]
fn a_write_in_place_needs_room_first() {
    for writer in WRITERS {
        let folder = folder();
        fs::hard_link(folder.path("old"), folder.path("hard")).unwrap();
        let script = format!("trap '' XFSZ; ulimit -f 0; {writer} hard");
        shell(&folder, &script).ends(1, &["can't write `hard`"]);
        assert_eq!((folder.read("old"), folder.files("").len()), ("old\n".into(), 3));
    }
}

#[test]
fn an_executable_follows_the_umask_and_can_be_replaced_while_it_runs() {
    let folder = Folder::with(&[("a.sl", "read_line drop"), ("old", "")]);
    fs::set_permissions(folder.path("old"), Permissions::from_mode(0o640)).unwrap();
    for (umask, name, wanted) in [
        ("077", "own", 0o700),
        ("002", "open", 0o775),
        ("002", "own", 0o700),
        ("002", "old", 0o750),
    ] {
        shell(&folder, &format!("umask {umask}; \"$0\" build a.sl -o {name}")).ok();
        assert_eq!(mode(&folder, name), wanted, "{name}");
    }
    let mut running =
        folder.command(folder.path("own"), &[]).stdin(Stdio::piped()).spawn().unwrap();
    folder.slc(&["build", "a.sl", "-o", "own"]).ok();
    assert!(running.wait().unwrap().success());
}
