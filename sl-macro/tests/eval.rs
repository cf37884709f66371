//! Values that cross between compiled code and the texts that it evaluates.

#![deny(warnings)]

use sl_macro::sl;

fn shout(text: &str) -> String {
    text.to_uppercase()
}

sl! {
    (T --) { Leaf Node(Tree<T> T Tree<T>) } ::Tree<T> union
    { Low 3: High -4: } ::Level enum
    (HashMap<K V> Level --) { table: level: } ::Book<K V> struct
    (i64 Option<ptr<Ring>> --) { item: link: } ::Ring struct
    (String -- String) "shout" ::loud extern

    (String -- String) {
        Tree::Leaf 1.5 Tree::Leaf Tree::Node swap (Tree<f64> -- Tree<f64>) eval to_str
    } ::on_tree fn
    (String -- String) {
        HashMap "k" [1:u8] insert Level::High Book swap
        (Book<String Array<u8>> -- Book<String Array<u8>>) eval to_str
    } ::on_book fn
    (String -- i64) { 5 alloc dup rot (ptr<i64> --) eval deref } ::on_cell fn
    (String -- bool) {
        (-- ptr<Ring>) eval dup deref ::link get { Some(next) => { next == } None => { drop false } } match
    } ::closes_ring fn
    (String -- String) { (-- String) eval } ::text_of fn
}

#[test]
fn the_users_types_cross_both_ways() {
    let tree = "Tree::Node(Tree::Node(Tree::Leaf, 1.5, Tree::Leaf), 2.0, Tree::Leaf)";
    assert_eq!(on_tree("2.0 Tree::Leaf Tree::Node"), tree);
    let book = r#"Book(HashMap["k" => [1], "z" => []], Level::High)"#;
    assert_eq!(on_book(r#"dup ::table get "z" [] insert ::table set"#), book);
}

#[test]
fn a_pointer_keeps_its_cell() {
    assert_eq!(on_cell("dup deref 4 + swap store"), 9);
    assert!(closes_ring("0 Option::None Ring alloc dup dup Option::Some 1 swap Ring swap store"));
}

#[test]
fn a_text_can_call_an_extern() {
    assert_eq!(text_of(r#""hi" loud"#), "HI");
}

#[test]
fn a_fault_in_a_text_is_a_panic_that_shows_it() {
    let panic = std::panic::catch_unwind(|| on_cell("free")).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("after `free`"));
    let panic = std::panic::catch_unwind(|| text_of("frobnicate")).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("1 | frobnicate"));
}

#[test]
fn a_text_can_be_evaluated_while_the_thread_ends() {
    struct Last(std::sync::mpsc::Sender<i64>);

    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(on_cell("7 swap store")).unwrap();
        }
    }

    thread_local! {
        static LAST: std::cell::OnceCell<Last> = const { std::cell::OnceCell::new() };
    }
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(|| {
        LAST.with(|last| last.set(Last(sender)).map(|()| on_cell("drop")).is_ok())
    });
    assert_eq!(receiver.recv(), Ok(7));
}
