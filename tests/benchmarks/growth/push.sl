// Arrays that grow at the end.

(Array<i64> i64 --) { items: count: } ::Bag struct
(Bag String --) { bag: label: } ::Shelf struct
(--) { Empty Filled(Array<i64>) } ::Jar union

(Array<T> T -- Array<T>) { push } ::append fn
(Bag i64 -- Bag) { over ::items get swap push ::items set } ::add fn
(Bag -- Array<i64>) { ::items get } ::items_of fn
(Bag Array<i64> -- Bag) { ::items set } ::with_items fn
(Array<i64> i64 -- Array<i64>) { dup 0 == { drop } { tuck push swap 1 - count_down } if } ::count_down fn

(i64 -- i64) { [] 1 rot { push } for length } ::form_plain fn
(i64 -- i64) { [] 1 rot { drop dup 7 push swap length 0 < { break } { } if } for length } ::form_old_length fn
(i64 -- i64) { [] 1 rot { append } for length } ::form_helper fn
(i64 -- i64) { [] swap count_down length } ::form_recursion fn
(i64 -- i64) { 1 swap range [] { push } reduce length } ::form_fold fn
(i64 -- i64) { [] 1 rot { dup push_twice pop drop } for length } ::form_and_pop fn
(Array<i64> i64 i64 -- Array<i64>) { { push } dip push } ::push_twice fn

(i64 -- i64) {
    [] 0 Bag 1 rot { over ::items get swap push ::items set } for items_of length
} ::form_field fn

(i64 -- i64) { [] 0 Bag 1 rot { add } for items_of length } ::form_field_helper fn

(i64 -- i64) {
    [] 0 Bag 1 rot { over items_of swap append with_items } for items_of length
} ::form_accessors fn

(i64 -- i64) {
    [] 0 Bag 1 rot {
        swap { Bag(items count) => { items swap push count 1 + Bag } } match
    } for
    items_of length
} ::form_pattern fn

(i64 -- i64) {
    [] 0 Bag 1 rot {
        over ::items get swap push swap ::count get 1 + Bag
    } for
    items_of length
} ::form_rebuilt fn

(i64 -- i64) {
    [] 0 Bag "top" Shelf 1 rot { over ::bag get swap add ::bag set } for ::bag get items_of length
} ::form_nested_field fn

(i64 -- i64) {
    [[] []] 1 rot {  // rows i
        2 % dup2 at 7 push put
    } for
    { length } map sum
} ::form_row fn

(i64 -- i64) {
    [[] 0 Bag] 1 rot { over 0 at swap add 0 swap put } for 0 at items_of length
} ::form_field_in_array fn

(i64 -- i64) {
    Jar::Empty 1 rot {
        swap { Empty => { [] } Filled(items) => { items } } match swap push Jar::Filled
    } for
    { Empty => { 0 } Filled(items) => { items length } } match
} ::form_variant fn

(i64 -- i64) {
    HashMap 1 rot {  // groups i
        2 % dup2 lookup { Some(group) => { group } None => { [] } } match 7 push insert
    } for
    entries { ::second get length } map sum
} ::form_map_value fn

(i64 -- i64) {
    [] alloc 1 rot { over deref swap push over store } for deref length
} ::form_pointer fn

(HashMap<i64 Array<i64>> i64 -- Array<i64>) {
    lookup { Some(group) => { group } None => { [] } } match
} ::group_at fn

(i64 -- i64) {
    HashMap 1 rot { drop 0 dup2 group_at 7 push insert } for 0 group_at length
} ::form_map_accessor fn

(i64 -- i64) {
    HashMap 0 [] insert 1 rot {  // groups i
        over 0 lookup { Some(group) => { group swap push 0 swap insert } None => { drop } } match
    } for
    0 group_at length
} ::form_map_value_if_present fn

(Jar String --) { jar: label: } ::Pantry struct

(i64 -- i64) {
    [] Jar::Filled "top" Pantry 1 rot {
        over ::jar get { Filled(items) => { items swap push Jar::Filled ::jar set } Empty => { drop } } match
    } for
    ::jar get { Empty => { 0 } Filled(items) => { items length } } match
} ::form_variant_in_field fn

(Array<i64> Array<i64> --) { odd: all: } ::Lists struct

(Lists i64 -- Lists) {
    Pair { Pair(lists i) => {
        lists ::odd get i 2 % 1 == { i push } { } if
        lists ::all get i push
        Lists
    } } match
} ::file fn

(i64 -- i64) { [] [] Lists 1 rot { file } for ::all get length } ::form_rebuilt_by_name fn

(i64 -- i64) {
    [[] []] 1 rot { { i => {
        dup 0 at i push over 1 at i push Pair { Pair(a b) => { 0 a put 1 b put } } match
    } } match } for
    1 at length
} ::form_two_rows fn

(Pantry i64 -- Pantry) {
    over ::jar get { Filled(items) => { items swap push Jar::Filled ::jar set } Empty => { drop } } match
} ::stock fn

(i64 -- i64) {
    [] Jar::Filled "top" Pantry 1 rot { stock } for
    ::jar get { Empty => { 0 } Filled(items) => { items length } } match
} ::form_variant_in_field_helper fn
