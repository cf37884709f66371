//! Failures, input and output, files, and the test runner.

use crate::{AT, cause};
use sl_runtime::{self as rt, Stop, Test};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, panic};

#[test]
fn an_error_is_a_panic_where_rust_called() {
    let payload = panic::catch_unwind(|| rt::placed_fail("bad {}", AT)).unwrap_err();
    assert_eq!(payload.downcast_ref::<String>().unwrap(), "error: bad {}\n --> main.sl:3:9");
}

#[test]
fn catching_restores_the_callers_depth() {
    rt::enter_call(2);
    let outcome = rt::catch_stop(|| {
        rt::enter_call(5);
        rt::exit(3)
    });
    assert_eq!((outcome, rt::caller_depth()), (Err(Stop::Exited(3)), 2));
}

#[test]
fn lines_lose_their_ends() {
    let ((), output) = rt::capture("\u{FEFF}one\r\n\nlast\r", || {
        assert_eq!(rt::input("? "), "one");
        let lines = [(); 3].map(|()| rt::read_line());
        assert_eq!(lines, [Some("".into()), Some("last\r".into()), None]);
        assert_eq!(cause(|| rt::input("! ")), "`input` met the end of the input");
    });
    assert_eq!(output, "? ! ");
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn files_are_written_and_read() {
    let folder = empty_folder("runtime-files");
    let path = folder.join("a.txt").display().to_string();
    assert!(cause(|| rt::read(&path)).starts_with(&format!("can't read `{path}`: ")));
    rt::write("a long first text", &path);
    rt::write("é\r\n", &path);
    assert_eq!(rt::read(&path), "é\r\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert!(cause(|| rt::write("", &format!("{path}/b"))).contains("a.txt/b`: "));
    fs::write(&path, b"caf\xE9").unwrap();
    assert!(rt::try_read(&path).unwrap_err().ends_with("a.txt`: invalid UTF-8 at byte offset 3"));
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = empty_folder("runtime-links");
    let [file, soft, hard] = ["file", "soft", "hard"].map(|name| folder.join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o750)).unwrap();
    symlink(&file, &soft).unwrap();
    rt::write("through soft", soft.to_str().unwrap());
    assert_eq!(fs::read_to_string(&file).unwrap(), "through soft");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o750);
    fs::hard_link(&file, &hard).unwrap();
    rt::write("through hard", hard.to_str().unwrap());
    assert_eq!(fs::read_to_string(&soft).unwrap(), "through hard");
}

#[test]
fn the_report_shows_each_failure() {
    let fails = || {
        rt::emit("so far");
        rt::placed_fail("no good", AT)
    };
    let test = |name, expects_error, code| Test { name, expects_error, at: "main.sl:1:1", code };
    let tests = [
        test("a::passes", false, &(|| rt::print("hidden")) as &dyn Fn()),
        test("a::fails", false, &fails),
        test("a::fails as it should", true, &fails),
        test("a::should fail", true, &|| {}),
        test("b::left out", false, &fails),
    ];
    let wanted = "\
running 4 tests
test a::passes ... ok
test a::fails ... FAILED
test a::fails as it should ... ok
test a::should fail ... FAILED

failures:

---- a::fails ----
so far
error: no good
 --> main.sl:3:9

---- a::should fail ----
error: the test expects a run-time error, but there was none
 --> main.sl:1:1

1 filtered out

test result: FAILED. 2 passed; 2 failed
";
    assert_eq!(rt::capture("", || rt::run_tests(&tests, "a::")), (false, wanted.to_owned()));
    assert!(rt::capture("", || rt::run_tests(&tests, "passes")).0);
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn descend(depth: u64) -> u64 {
    let _frame = rt::Frame;
    if depth == 0 { 1 } else { descend(depth - 1) + 1 }
}

/// In the process that it starts, it runs `program` as an executable. Only the parent returns.
fn as_executable(test: &str, program: fn()) -> Command {
    if env::var_os("SL_RUNTIME_TEST_CHILD").is_some() {
        rt::run(program);
        std::process::exit(0);
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", &format!("system::{test}")]).env("SL_RUNTIME_TEST_CHILD", "1");
    command
}

#[track_caller]
fn assert_ends(command: &mut Command, status: i32, stdout_end: &str, stderr: &str) {
    let output = command.output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), stderr);
    assert!(output.stdout.ends_with(stdout_end.as_bytes()));
    assert_eq!(output.status.code(), Some(status));
}

#[test]
fn an_executable_flushes_before_it_fails() {
    let mut command = as_executable("an_executable_flushes_before_it_fails", || {
        rt::range(1, 20_000).for_each(|number| rt::print(&number));
        rt::emit(&"x".repeat(100_000));
        rt::emit(&1.5);
        rt::placed_fail("stop", AT)
    });
    let lines: String = (1..=20_000).map(|number| format!("{number}\n")).collect();
    let stdout = lines + &"x".repeat(100_000) + "1.5";
    assert_ends(&mut command, 1, &stdout, "error: stop\n --> main.sl:3:9\n");
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
#[test]
fn only_endless_recursion_overflows() {
    let mut command = as_executable("only_endless_recursion_overflows", || {
        rt::print(&descend(1_000_000));
        rt::print(&descend(u64::MAX));
    });
    let stderr = "error: stack overflow: the recursion is endless or too deep\n";
    assert_ends(&mut command, 1, "1000001\n", stderr);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = as_executable("a_closed_pipe_ends_quietly", || {
        loop {
            rt::print("y");
        }
    });
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    std::io::Read::read_exact(&mut child.stdout.take().unwrap(), &mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
