// Arrays and strings that are used up from the front.

(String i64 --) { rest: taken: } ::Lexer struct

(Lexer -- Lexer bool) {
    dup ::rest get next {
        Some(_) => { ::rest set dup ::taken get 1 + ::taken set true }
        None => { drop false }
    } match
} ::skip fn

(Array<i64> i64 -- i64) {  // items total
    swap next { Some(item) => { swap item + add_up } None => { drop } } match
} ::add_up fn

(i64 -- i64) { 0 1 rot repeat { next } { swap 1 + swap } while drop } ::form_array fn
(i64 -- i64) { 0 "é" rot repeat "" join { next } { swap 1 + swap } while drop } ::form_string fn
(i64 -- i64) { 1 swap repeat 0 add_up } ::form_recursion fn
(i64 -- i64) { "é" swap repeat "" join 0 Lexer { skip } { } while ::taken get } ::form_field fn

(i64 -- i64) {
    0 1 rot repeat 1 repeat { dup 0 at next { 0 swap put } dip } { swap 1 + swap } while drop
} ::form_element fn

(i64 -- i64) {
    dup 1 swap range 1 rot { swap next drop swap push } for length
} ::form_queue fn

(i64 -- i64) {
    0 1 rot repeat { dup length 0 > } { 1 over length slice swap 1 + swap } while drop
} ::form_slice fn
