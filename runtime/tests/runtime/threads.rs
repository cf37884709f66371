//! Values that several threads share, change and drop, and memory that goes to and from Rust's own types.

use sl_runtime::{self as rt, Array, Map, Set, Shared, Str};
use std::sync::{Arc, Barrier};
use std::thread;

const ROUNDS: usize = if cfg!(miri) { 3 } else { 300 };

#[test]
fn each_element_is_dropped_once_whichever_thread_is_last() {
    let witness = Arc::new(());
    for round in 0..ROUNDS {
        let items = Vec::from_iter((0..round % 20 + 2).map(|_| Shared::new(witness.clone())));
        let map = Map::from([(1_i64, Array::from(&items))]);
        let (array, start) = (Array::from(items), Barrier::new(4));
        let copies = [0, 1, 2, 3].map(|role| (role, array.clone(), map.clone()));
        drop((array, map));
        thread::scope(|scope| {
            for (role, mut array, mut map) in copies {
                let start = &start;
                scope.spawn(move || {
                    start.wait();
                    let length = array.len();
                    match role {
                        0 => array.push(array[0].clone()),
                        1 => drop(Shared::take(array.pop())),
                        2 => array = array.slice(1, 2).into_vec().into(),
                        _ => array.make_mut().reverse(),
                    }
                    assert_eq!(array.len(), [length + 1, length - 1, 1, length][role]);
                    map.insert(2, array);
                    assert_eq!((map.len(), map.get(&1).unwrap().len()), (2, length));
                });
            }
        });
        assert_eq!(Arc::strong_count(&witness), 1);
    }
}

#[test]
fn threads_index_one_text() {
    let letters = Vec::from_iter(('à'..='ÿ').cycle().take(ROUNDS + 100));
    let text = Str::from(String::from_iter(&letters));
    thread::scope(|scope| {
        for skipped in 0..4 {
            let (text, letters) = (&text, &letters);
            scope.spawn(move || {
                let view = text.slice(skipped, text.length());
                assert!(
                    (0..view.length())
                        .map(|at| view.at(at))
                        .eq(letters[skipped as usize..].iter().copied())
                );
            });
        }
    });
}

#[test]
fn a_view_becomes_a_vec_of_just_its_elements() {
    let witness = Arc::new(());
    let mut array = Array::from(Vec::from_iter((0..40).map(|n| (n, witness.clone()))));
    array = array.slice(5, 8);
    array.push((99, witness.clone()));
    assert!(array.into_vec().iter().map(|it| it.0).eq([5, 6, 7, 99]));
    assert_eq!(Arc::strong_count(&witness), 1);
    let mut text = Str::from(String::from("año")).slice(1, 3);
    (0..200).for_each(|_| text.push('ñ'));
    assert_eq!(String::from(text), format!("ño{}", "ñ".repeat(200)));
}

#[test]
fn what_is_lent_is_never_changed() {
    let (items, text) = (vec![String::from("a"), String::from("b")], "é".repeat(50));
    let changed = rt::with_array(&items, |mut array| {
        let view = array.slice(1, 2);
        array.make_mut()[0].push('!');
        (array.into_vec(), view.into_iter().collect::<String>())
    });
    assert_eq!(
        (changed, items),
        ((vec!["a!".into(), "b".into()], "b".into()), vec!["a".to_string(), "b".into()])
    );
    assert_eq!(rt::with_text(&text, |lent| (lent.as_ptr(), lent.at(25))), (text.as_ptr(), 'é'));
    assert_eq!(rt::with_array(&[(); 3][..], |array| array.slice(1, 3).len()), 2);
}

#[test]
fn all_values_but_pointers_are_send_and_sync() {
    fn shareable<T: Send + Sync + Unpin + Default>() -> T {
        T::default()
    }
    assert!(shareable::<(Str, Array<Str>, Map<Str, Shared<Str>>, Set<Str>)>().0.is_empty());
}

#[test]
fn of_the_owners_that_append_at_once_each_gets_its_own_end() {
    for _ in 0..200 {
        let mut text = Str::new();
        text.push_str("é start");
        let ends = thread::scope(|scope| {
            let grow = |letter| {
                let mut own = text.clone();
                scope.spawn(move || (0..9).map(|_| own.push(letter)).last().map(|()| own))
            };
            ['a', 'b', 'ç'].map(grow).map(|it| it.join().unwrap().unwrap())
        });
        assert_eq!(text, "é start");
        assert_eq!(
            ends.map(String::from),
            ['a', 'b', 'ç'].map(|it| format!("é start{}", it.to_string().repeat(9)))
        );
    }
}
