//! The kinds of Rust expression that an `extern` can name.

#![deny(warnings)]

use sl_macro::sl;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

static TICKS: AtomicI64 = AtomicI64::new(0);
static STEPS: [fn(i64) -> i64; 2] = [i64::abs, i64::signum];
const GREETING: &str = "hello";

fn tick() {
    TICKS.fetch_add(1, Relaxed);
}

fn adder(step: i64) -> impl Fn(i64) -> i64 {
    move |n| n + step
}

#[test]
fn a_closure_needs_no_types() {
    sl! {
        (String -- i64) "|s| s.len() as i64" ::bytes extern
        (Array<String> i64 -- String) "(|all, n| all[n as usize].trim())" ::nth extern
        (i64 -- i64 String) "{ let k = 3; move |n| (n.pow(k), n.to_string()) }" ::cube extern
        (-- i64) "|| 7" ::seven extern
        (String -- bool) "(|s: &str| s.is_ascii())" ::ascii extern
    }
    assert_eq!((bytes("né"), nth(vec!["a", " b "], 1)), (3, "b".into()));
    assert_eq!((cube(2), seven(), ascii("é")), ((8, "2".into()), 7, false));
}

#[test]
fn any_other_expression_is_called_too() {
    sl! {
        (i64 -- i64) "adder(10)" ::made extern
        (i64 -- i64) "STEPS[1] // the sign" ::indexed extern
        (i64 -- i64) "if STEPS.len() > 1 { i64::abs } else { i64::signum }" ::chosen extern
        (i64 -- i64) "i64::abs as fn(i64) -> i64" ::cast extern
        (i64 -- i64) "&i64::abs" ::borrowed extern
        (String -- bool) "GREETING.starts_with" ::begins extern
        (String -- bool) "!str::is_empty" ::filled extern
        (i64 -- i64) "2 * i64::abs" ::twice extern
        (--) "{ let f = tick; f }" ::gives_a_function extern
        (--) "{ tick(); tick() }" ::does_the_work extern
    }
    assert_eq!([made, indexed, chosen, cast, borrowed, twice].map(|f| f(-4)), [6, -1, 4, 4, 4, 8]);
    assert_eq!((begins("he"), filled("")), (true, false));
    gives_a_function();
    does_the_work();
    assert_eq!(TICKS.load(Relaxed), 3);
}

struct Scale<const N: i64>;

impl<const N: i64> Scale<N> {
    fn times(n: i64) -> i64 {
        n * N
    }

    /// Comes back to the `sl!` below, for another `Self`.
    fn detour(text: &str) -> String {
        if N == 2 { format!("{text}{:?}", Scale::<5>::go()) } else { text.into() }
    }

    fn go() -> (i64, String, i64) {
        sl! {
            (i64 -- i64) "Self::times" ::times extern
            (String -- String) "|s| Self::detour(s.trim())" ::Detour extern
            (i64 -- i64) "i64::abs" ::size extern
            -1 size times " x " Detour 10 times
        }
    }
}

#[test]
fn self_is_the_type_of_the_impl_around_an_expression() {
    assert_eq!(Scale::<2>::go(), (2, "x(5, \"x\", 50)".into(), 20));
}

mod held {
    use sl_runtime::Handle;
    use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

    /// Private, and with no traits.
    struct Counter(AtomicI64);

    sl_macro::sl! {
        "Counter" ::Counter extern_type
        (Counter -- i64) "|it| it.0.fetch_add(1, Relaxed)" ::step extern
        (-- Counter) "|| Counter(0.into())" ::fresh extern
        (Counter -- Counter i64) { dup dup step drop dup step nip } ::stepped fn
        (Array<Counter> -- String) { to_str } ::shown fn
    }

    #[test]
    fn a_rust_value_goes_in_and_comes_back_as_a_handle() {
        let (handle, count): (Handle<Counter>, i64) = stepped(Counter(5.into()));
        assert_eq!((count, handle.0.load(Relaxed)), (6, 7));
        let (again, count) = stepped(&handle);
        assert_eq!((again == handle, count, step(again)), (true, 8, 9));
        assert_eq!(shown(vec![handle, fresh()]), "[<Counter> <Counter>]");
    }
}
