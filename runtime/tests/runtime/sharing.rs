//! Recursive types and pointers.

use crate::cause;
use sl_runtime::{Array, Ptr, Shared, Str};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::thread;

#[derive(Clone)]
enum Tree {
    Leaf,
    Node(Shared<(Tree, Rc<()>, Tree)>),
}

fn chain(length: usize, token: &Rc<()>) -> Tree {
    (0..length).fold(Tree::Leaf, |rest, index| {
        let twig = Tree::Node(Shared::new((Tree::Leaf, token.clone(), Tree::Leaf)));
        let (left, right) = if index % 3 == 0 { (rest, twig) } else { (twig, rest) };
        Tree::Node(Shared::new((left, token.clone(), right)))
    })
}

#[test]
fn a_deep_tree_drops_on_a_small_stack() {
    let test = || {
        let token = Rc::new(());
        let Tree::Node(root) = chain(1_000_000, &token) else { unreachable!() };
        let rest = root.0.clone();
        drop(root);
        assert_eq!(Rc::strong_count(&token), 1 + 2 * 999_999);
        drop(rest);
        assert_eq!(Rc::strong_count(&token), 1);
    };
    thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_shared_node_is_cloned_before_it_changes() {
    let first = Shared::new(String::from("a"));
    let mut second = first.clone();
    Shared::make_mut(&mut second).push('b');
    assert_eq!(Shared::take(first.clone()), "a");
    let address = second.as_ptr();
    let taken = Shared::take(second);
    assert_eq!((taken.as_str(), taken.as_ptr(), first.as_str()), ("ab", address, "a"));
}

#[test]
fn values_can_be_used_while_their_thread_ends() {
    struct Last(Tree, Array<Str>);

    fn read_supplied_line() -> Str {
        sl_runtime::capture("line", || sl_runtime::input("")).0
    }

    impl Drop for Last {
        fn drop(&mut self) {
            self.0 = chain(1000, &Rc::new(()));
            self.1.push(Str::literal("éééééééééééééééééééé-éééééééééééééééééééé"));
            assert_eq!(self.1[1].at(20), '-');
            assert_eq!(read_supplied_line(), "line");
        }
    }

    thread_local! {
        static LAST: RefCell<Option<Last>> = const { RefCell::new(None) };
    }
    for _ in 0..3 {
        let test = || {
            // Its destructor is registered first, so that it runs after those of the runtime.
            LAST.set(None);
            read_supplied_line();
            LAST.set(Some(Last(chain(1000, &Rc::new(())), Array::from(["a".into()]))));
        };
        thread::spawn(test).join().unwrap();
    }
}

#[test]
fn copies_of_a_pointer_share_its_cell() {
    let pointer = Ptr::new(1);
    let copy = pointer.clone();
    copy.store(2);
    assert_eq!(pointer.load(), 2);
    assert!(pointer == copy && pointer != Ptr::new(2));
    pointer.free();
    assert_eq!(cause(|| copy.load()), "`deref` of a pointer after `free`");
    assert_eq!(cause(|| copy.store(3)), "`store` through a pointer after `free`");
    assert_eq!(cause(|| copy.free()), "a second `free` of a pointer");
}

#[test]
fn a_cell_that_borrows_is_dropped_before_the_borrow_ends() {
    struct Node<'a>(Option<Ptr<Node<'a>>>, Option<&'a Cell<usize>>);

    impl Drop for Node<'_> {
        fn drop(&mut self) {
            match self.1 {
                Some(dropped) => dropped.set(dropped.get() + 1),
                None => {
                    let dropped = Cell::new(0);
                    drop(list(Some(&dropped)));
                    assert_eq!(dropped.get(), 300);
                }
            }
            assert!(self.0.as_ref().is_none_or(|next| !next.is_freed()));
        }
    }

    fn list(dropped: Option<&Cell<usize>>) -> Option<Ptr<Node<'_>>> {
        (0..300).fold(None, |next, _| Some(Ptr::new(Node(next, dropped))))
    }

    // Each of its nodes drops another list, at every depth.
    drop(list(None));
}
