//! Arrays: against `Vec` under random operations, and each word's edges.

use crate::{below, cause};
use sl_runtime::At;
use sl_runtime::{self as rt, Array};
use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    static ALIVE: Cell<i64> = const { Cell::new(0) };
    static CLONES: Cell<u64> = const { Cell::new(0) };
    /// The clone with this number panics.
    static FAULTY_CLONE: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Counts its instances, so that a leak or a second drop shows.
#[derive(Debug, PartialEq)]
struct Counted<T>(T);

fn counted<T>(value: T) -> Counted<T> {
    ALIVE.set(ALIVE.get() + 1);
    Counted(value)
}

impl<T: Clone> Clone for Counted<T> {
    fn clone(&self) -> Self {
        if CLONES.replace(CLONES.get() + 1) == FAULTY_CLONE.get() {
            resume_unwind(Box::new(()));
        }
        counted(self.0.clone())
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

fn follows_a_vec<T: Clone + Debug + PartialEq>(make: impl Fn(usize) -> T) {
    rt::seed(1);
    let mut pairs: [(Array<T>, Vec<T>); 3] = Default::default();
    for step in 0..6000 {
        let other = below(3);
        let (operation, chosen) = (below(14), below(3));
        let copy = (operation < 2).then(|| pairs[other].clone());
        let (array, model) = &mut pairs[chosen];
        let index = below(model.len());
        match (operation, copy) {
            (0, Some(copy)) => (*array, *model) = copy,
            (_, Some((more, same))) if model.len() < 100 => {
                array.append(&more);
                model.extend(same);
            }
            (2, _) => {
                let (start, end) = (below(model.len() / 3), model.len() - below(model.len() / 3));
                *array = array.slice(start as i64, end as i64);
                *model = model[start..end].to_vec();
            }
            (3, _) => assert_eq!(array.pop_last(), model.pop()),
            (4, _) => assert_eq!(array.pop_first(), (!model.is_empty()).then(|| model.remove(0))),
            (5, _) if !model.is_empty() => {
                array[At(index as i64)] = make(step);
                model[index] = make(step);
            }
            (6, _) if !model.is_empty() => {
                assert_eq!(array.take(index as i64), model[index]);
                array.restore(index as i64, make(step));
                model[index] = make(step);
            }
            (7, _) => {
                array.reverse();
                model.reverse();
            }
            (8, _) => {
                *array = std::mem::take(array).into_iter().filter(|_| true).collect();
                assert_eq!(array.clone().into_vec(), *model);
            }
            _ => {
                array.push(make(step));
                model.push(make(step));
            }
        }
        for (array, model) in &pairs {
            assert_eq!(array.as_slice(), model);
            assert!(array.as_ptr().is_aligned());
        }
    }
    drop(pairs);
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn every_kind_of_element_follows_a_vec() {
    #[derive(Clone, Debug, PartialEq)]
    #[repr(align(128))]
    struct Aligned<T>(T);

    follows_a_vec(|n| n as u8);
    follows_a_vec(|n| n as i64);
    follows_a_vec(|n| counted(n.to_string()));
    follows_a_vec(|n| Aligned(counted(n)));
    follows_a_vec(|_| ());
    follows_a_vec(|_| Aligned(counted(())));
}

#[test]
fn an_unshared_array_clones_nothing() {
    let mut array: Array<_> = (0..100).map(counted).collect();
    for step in 0..1000 {
        let first = array.pop_first().unwrap();
        array.push(first);
        let taken = array.take(step % 100);
        array.restore(step % 100, taken);
    }
    assert_eq!(array.pop().0, 99);
    assert_eq!(array.into_vec().len(), 99);
    assert_eq!((CLONES.get(), ALIVE.get()), (0, 0));
}

#[test]
fn a_panicking_clone_or_iterator_loses_nothing() {
    let original: Array<_> = (0..10).map(counted).collect();
    let changes: [fn(&mut Array<Counted<i32>>); 4] = [
        |array| array.push(counted(0)),
        |array| array[At(0)] = counted(0),
        |array| *array = Array::repeat(counted(0), 9),
        |array| *array = array.iter().filter(|_| true).cloned().collect(),
    ];
    for change in changes {
        FAULTY_CLONE.set(CLONES.get() + 6);
        assert!(catch_unwind(AssertUnwindSafe(|| change(&mut original.clone()))).is_err());
        assert_eq!(ALIVE.get(), 10);
    }
    assert_eq!(original[9].0, 9);
}

#[test]
fn a_constant_is_copied_before_it_changes() {
    const ROWS: Array<Array<i64>> =
        Array::constant(const { &[Array::constant(&[1, 2]), Array::new()] });
    let mut rows = ROWS;
    rows[At(0)][At(1)] = 7;
    rows[At(1)].push(8);
    assert_eq!(rt::to_str(&rows), "[[1 7] [8]]");
    assert_eq!(rt::to_str(&ROWS), "[[1 2] []]");
}

#[test]
fn faults_name_their_operands() {
    let array = Array::from([5, 6, 7]);
    assert_eq!(cause(|| array[At(3)]), "index 3 is out of range for length 3");
    assert_eq!(cause(|| array.clone()[At(-4)] = 0), "index -4 is out of range for length 3");
    assert_eq!(cause(|| array.slice(2, 1)), "the start 2 is after the end 1, for length 3");
    assert!(cause(|| array.slice(-1, 2)).contains("from -1 to 2 is out of range"));
    assert!(cause(|| array.slice(0, 4)).contains("from 0 to 4 is out of range"));
    assert!(cause(|| array.window(0)).contains("at least 1, not 0"));
    assert!(cause(|| Array::<i64>::new().pop()).contains("empty"));
    assert!(cause(|| Array::repeat(0, -2)).contains("-2 times"));
    assert!(cause(|| Array::repeat(0_u8, 1 << 60)).starts_with("out of memory"));
    assert!(cause(|| Array::range(i64::MIN, i64::MAX)).starts_with("out of memory"));
    assert_eq!(cause(|| rt::same_length(2, 3)), "the arrays differ in length: 2 and 3");
}

#[test]
fn arrays_are_rearranged() {
    let rows = Array::range(1, 4).window(3);
    assert_eq!(rt::to_str(&rows), "[[1 2 3] [2 3 4]]");
    assert_eq!(rt::to_str(&rows.transpose()), "[[1 2] [2 3] [3 4]]");
    assert_eq!(*rows.flatten(), [1, 2, 3, 2, 3, 4]);
    assert_eq!(*rows[0].zip(&['a', 'b']), [(1, 'a'), (2, 'b')]);
    assert_eq!(*rows[1].enumerate(), [(0, 2), (1, 3), (2, 4)]);
    assert!(rows.window(i64::MAX).is_empty());

    let shape = |rows: &Array<Array<i32>>| {
        let walk = |shape: &mut rt::Shape| {
            shape.see(0, rows.len());
            rows.iter().for_each(|row| shape.see(1, row.len()));
        };
        rt::shape(2, walk)
    };
    assert_eq!(*shape(&rows), [2, 3]);
    assert_eq!(*shape(&Array::new()), [0, 0]);
    let ragged = Array::from([[1, 2].into(), [3].into()]);
    assert_eq!(
        cause(|| shape(&ragged)),
        "`shape` of a ragged array: its rows have lengths 2 and 1"
    );
    assert!(cause(|| ragged.transpose()).starts_with("`transpose` of a ragged array"));
}

#[test]
fn sorting_is_stable_and_puts_nan_last() {
    let mut floats = Array::from([f64::NAN, 0.0, 2.0, -f64::NAN, -0.0, f64::NEG_INFINITY]);
    floats.sort();
    assert_eq!(rt::to_str(&floats), "[-inf 0.0 -0.0 2.0 NaN NaN]");

    rt::seed(2);
    for count in [0, 1, 2, 3, 50, 333] {
        let keys: Vec<i64> = (0..count).map(|_| below(9) as i64).collect();
        let mut wanted: Vec<usize> = (0..count).collect();
        let (mut built_in, mut merged) = (Array::from(&wanted), Array::from(&wanted));
        wanted.sort_by_key(|&index| keys[index]);
        built_in.sort_by_keys(&keys);
        merged.sort_with(|&a, &b| keys[a] < keys[b]);
        assert_eq!((&*built_in, &*merged), (&*wanted, &*wanted));
    }
}

#[test]
fn an_inconsistent_order_keeps_every_element() {
    #[derive(Clone)]
    struct Fickle(i64);

    impl rt::Orderable for Fickle {
        fn less(&self, _: &Self) -> bool {
            below(2) == 0
        }
    }

    rt::seed(3);
    let mut pairs: Array<_> = (0..500).map(|n| (0, Fickle(n))).collect();
    pairs.sort();
    let mut numbers: Array<i64> = pairs.iter().map(|pair| pair.1.0).collect();
    numbers.sort();
    assert_eq!(numbers, Array::range(0, 499));
}

#[test]
fn the_open_stack_picks_and_rolls() {
    let mut stack = Array::from([1, 2, 3, 4, 5]);
    stack.open_roll(4, 1);
    assert_eq!(*stack, [1, 3, 4, 5, 2]);
    stack.open_roll(3, -4);
    stack.open_roll(0, 9);
    assert_eq!(*stack, [1, 3, 2, 4, 5]);
    assert_eq!((stack.open_pop(), *stack.open_pick(3)), (5, 1));
    assert!(cause(|| stack.open_pick(4)).starts_with("stack underflow"));
    assert!(cause(|| stack.open_roll(5, 1)).starts_with("stack underflow"));
    assert!(cause(|| stack.open_pick(-1)).contains("negative"));
}

#[test]
fn the_test_of_an_index_is_the_signed_comparison() {
    for index in [i64::MIN, -1, 0, 2, 3, 4, i64::MAX] {
        for length in [0, 3, i64::MAX] {
            assert_eq!(rt::is_below(index, length), index < length, "{index} {length}");
        }
    }
}

#[test]
fn the_first_owner_to_append_needs_no_copy() {
    let mut old = Array::new();
    old.reserve(8);
    old.push(1);
    let (mut first, mut second) = (old.clone(), old.clone());
    first.push(2);
    second.push(3);
    assert_eq!((&old[..], &first[..], &second[..]), (&[1][..], &[1, 2][..], &[1, 3][..]));
    assert!(first.as_ptr() == old.as_ptr() && second.as_ptr() != old.as_ptr());
    first[At(0)] = 9;
    assert_eq!(old[0], 1);
}

#[test]
fn a_queue_uses_its_front_again() {
    let mut queue = Array::from(["a", "b", "c"].map(String::from));
    let mut places = std::collections::HashSet::new();
    for _ in 0..3000 {
        let first = rt::pop_front(&mut queue);
        queue.push(first);
        places.insert(queue.as_ptr());
    }
    assert_eq!(queue[..], ["a", "b", "c"]);
    assert!(places.len() < 60, "{}", places.len());
}
