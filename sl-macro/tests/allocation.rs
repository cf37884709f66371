//! What code takes from the allocator, where a copy would show.

use sl_macro::sl;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counted;

#[global_allocator]
static ALLOCATOR: Counted = Counted;

thread_local! {
    static TAKEN: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: each block is the system's.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        TAKEN.set(TAKEN.get() + layout.size());
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(block, layout) }
    }
}

fn bytes_taken(code: impl FnOnce()) -> usize {
    let before = TAKEN.get();
    code();
    TAKEN.get() - before
}

sl! {
    (Array<Array<i64>> HashMap<String Array<i64>> --) { grid: rows: } ::World struct

    (-- World) { [0 5000 repeat] HashMap "a" 0 5000 repeat insert World } ::world fn

    (World i64 -- World) { { i } let
        ::grid { 0 { i { 1 + } modify } modify } modify
        ::rows { "a" [] { i { 1 + } modify } upsert } modify
    } ::touch fn

    (i64 -- i64) { { passes } let
        world 1 passes { touch } for ::grid get first sum
    } ::compiled fn

    (Array<i64> Array<i64> --) { parents: sizes: } ::Sets struct

    (Array<i64> i64 -- Option<Array<i64>>) { { xs i } let
        i 3 % 0 == { Option::None return } when  xs i 1 put Option::Some
    } ::attempt fn
    (Array<Array<i64>> -- Array<i64>) { [] swap { dup length 9 > { nip break } { drop } if } each } ::long_row fn
    (Sets -- i64) { 0 swap ::sizes get { + } each } ::weight fn
    (Sets i64 -- Sets) { { i } let ::parents { i 1 put } modify } ::link fn

    (Array<Array<Array<i64>>> -- Array<Array<i64>>) { 0 at } ::pile fn
    (Array<Array<i64>> -- Array<Array<i64>> Array<i64>) { pop } ::top fn
    (Array<Array<Array<i64>>> Array<Array<i64>> -- Array<Array<Array<i64>>>) { 0 swap put } ::set_pile fn

    (i64 i64 -- i64) { { form passes } let 0 5000 repeat { zeros } let
        form {
            0 => { zeros 1 passes { { xs i } let xs i attempt { Some(ys) => { ys } None => { xs } } match } for length }
            1 => { zeros 0 1 passes { { xs n i } let xs i 1 put  n 9 i / +  xs i 1 + at + } for drop length }
            2 => { [zeros] 1 passes { { g i } let
                g 0 at i 1 put { row } let  i 2 % 0 == { g 0 row put } { g } if
            } for first length }
            3 => { [[] zeros] 1 passes { { g i } let g 1 g long_row i 1 put put } for last length }
            4 => { zeros [1] Sets 0 1 passes { { s n i } let s i link  n s weight + } for drop ::parents get length }
            5 => { [[zeros]] 1 passes { { g i } let g g pile top i 1 put push set_pile } for pile first length }
            _ => { "x" 5000 repeat "" join 1 passes { { text i } let "%s%d" [text i] format } for length 5000 min }
        } match
    } ::drafted fn

    (String -- i64) { (-- i64) eval } ::interpreted fn
}

#[test]
fn modify_and_upsert_copy_nothing_at_any_depth() {
    let interpret = |passes| interpreted(format!("{passes} compiled"));
    interpret(1);
    for run in [&compiled as &dyn Fn(i64) -> i64, &interpret] {
        let [few, many] = [2, 102].map(|passes| bytes_taken(|| assert_eq!(run(passes), passes)));
        assert!(many < few + 5000 * size_of::<i64>(), "{few} and {many}");
    }
}

sl! {
    (String Array<i64> --) { name: scores: } ::Player struct

    (Array<i64> i64 -- i64) { at } ::nth fn
    (Array<T> -- T) { 1 skip 3 take last } ::fourth fn
    (Array<i64> -- i64) { dup length 0 == { drop 0 } { dup first swap 1 skip total + } if } ::total fn
    (Array<i64> -- Array<i64>) { 2 take } ::two fn
    (Array<i64> -- Array<i64>) { 0 7 put } ::marked fn
    (Array<i64> i64 -- Array<i64>) { push } ::pushed fn
    (i64 -- Array<i64>) { 1 swap range } ::upto fn
    (Array<Array<String>> -- i64) { length } ::rows fn
    (String -- bool) { trim "é" starts_with } ::accented fn
    (String i64 -- char) { at } ::letter fn
    (String -- String) { "!" concat } ::loud fn
    (String Array<i64> -- Player) { Player } ::player fn
    (String -- ptr<String>) { alloc } ::boxed fn
    (String -- (-- i64)) { { text } let { text length } } ::measurer fn
    (Array<i64> (Player --) --) { { scores f } let "" scores Player f eval } ::present fn
    (Player -- i64) "keep" ::kept_by_rust extern
    (String -- i64) { [] Player kept_by_rust } ::hand_over fn
}

thread_local! {
    static KEPT: Cell<Option<Player>> = const { Cell::new(None) };
}

fn keep(player: Player) -> i64 {
    KEPT.replace(Some(player)).into_iter().count() as i64
}

#[test]
fn what_is_only_read_is_borrowed() {
    let (numbers, text) = (Vec::from_iter(0..1000), "é".repeat(1000));
    let taken = bytes_taken(|| {
        assert_eq!((nth(&numbers, 5), fourth(&numbers[..]), total(&numbers)), (5, 3, 499_500));
        assert!(accented(&text) && accented(text.as_str()) && letter(&text, 3) == 'é');
        assert_eq!(sl! { #numbers:Array<i64> 10 20 slice sum #text:String length + }, 1145);
    });
    assert_eq!(taken, 0);
    assert_eq!(bytes_taken(|| assert_eq!(two(&numbers), [0, 1])), 2 * size_of::<i64>());
}

#[test]
fn what_may_be_kept_is_copied() {
    let (mut numbers, mut text) = (vec![1, 2], String::from("abc"));
    let (made, cell, measure) = (player(&text, &numbers), boxed(&text), measurer(text.clone()));
    present(&numbers, |player| _ = keep(player));
    numbers.fill(0);
    assert_eq!(*KEPT.take().unwrap().scores, [1, 2]);
    assert_eq!(measurer(&text)(), measure());
    hand_over(&text);
    text.make_ascii_uppercase();
    assert_eq!((&*made.name, &*made.scores), ("abc", &[1, 2][..]));
    assert_eq!([cell.get().unwrap(), KEPT.take().unwrap().name], ["abc", "abc"]);
}

#[test]
fn a_vec_and_a_string_move_in_and_out() {
    let (mut numbers, mut text) = (Vec::with_capacity(10), String::with_capacity(10));
    numbers.push(1);
    let addresses = (numbers.as_ptr(), text.as_ptr());
    (numbers, text) = (pushed(marked(numbers), 2), loud(text));
    assert_eq!((&numbers[..], &text[..]), (&[7, 2][..], "!"));
    assert_eq!((numbers.as_ptr(), text.as_ptr()), addresses);
    let made = player(text, numbers);
    assert_eq!((made.scores.as_ptr(), made.name.as_ptr()), addresses);
    let taken = bytes_taken(|| assert_eq!(upto(10_000).len(), 10_000));
    assert!(taken < 2 * 10_000 * size_of::<i64>(), "{taken}");
}

#[test]
fn the_runtimes_types_pass_as_they_are() {
    let grid = sl_runtime::Array::from_rust(vec![vec!["a"; 100]; 100]);
    let kept = player("x".repeat(1000), vec![0; 1000]);
    let taken = bytes_taken(|| {
        assert_eq!(rows(&grid) + rows(grid.clone()), 200);
        assert_eq!(player(&kept.name, &kept.scores).name.as_ptr(), kept.name.as_ptr());
    });
    assert_eq!(taken, 0);
}

#[test]
fn first_drafts_copy_nothing_in_their_loops() {
    for form in 0..7 {
        for is_compiled in [true, false] {
            let run = |passes| match is_compiled {
                true => drafted(form, passes),
                false => interpreted(format!("{form} {passes} drafted")),
            };
            run(1);
            let [few, many] = [2, 102].map(|passes| bytes_taken(|| assert_eq!(run(passes), 5000)));
            assert!(
                many < few + 5000 * size_of::<i64>(),
                "form {form}, {is_compiled}: {few} and {many}"
            );
        }
    }
}
