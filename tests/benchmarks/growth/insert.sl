// Maps that gain entries.

(HashMap<i64 i64> i64 --) { known: misses: } ::Memo struct

(HashMap<i64 i64> i64 -- HashMap<i64 i64>) {
    dup2 lookup { Some(count) => { count 1 + } None => { 1 } } match insert
} ::tally fn

(Memo i64 -- Memo) {
    over ::known get over contains
    { drop }
    { over ::known get swap dup insert ::known set dup ::misses get 1 + ::misses set }
    if
} ::learn fn

(i64 -- i64) { HashMap 1 rot { dup insert } for length } ::form_plain fn
(i64 -- i64) { HashMap 1 rot { tally } for length } ::form_helper fn

(i64 -- i64) {
    HashMap 0 Memo 1 rot { over ::known get swap dup insert ::known set } for ::known get length
} ::form_field fn

(i64 -- i64) { HashMap 0 Memo 1 rot { learn } for ::misses get } ::form_field_helper fn

(i64 -- i64) {
    [HashMap] 1 rot { over 0 at swap tally 0 swap put } for 0 at length
} ::form_element fn

(i64 -- i64) {
    HashMap 1 rot {  // outer i
        over "all" lookup { Some(inner) => { inner } None => { HashMap } } match
        swap tally "all" swap insert
    } for
    entries 0 at ::second get length
} ::form_map_value fn

(i64 -- i64) {
    HashMap 1 rot { dup2 dup insert rot rot lookup { Some(_) => { break } None => { } } match } for length
} ::form_old_lookup fn
