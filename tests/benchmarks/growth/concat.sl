// Strings and arrays that grow by `concat`.

(String i64 --) { text: depth: } ::Writer struct

(String String -- String) { concat } ::append fn
(Writer String -- Writer) { over ::text get swap concat ::text set } ::say fn

(i64 -- i64) { "" 1 rot { drop "a" concat } for length } ::form_plain fn
(i64 -- i64) { "" 1 rot { 10 % concat } for length } ::form_number fn
(i64 -- i64) { "" 1 rot { drop "a" append } for length } ::form_helper fn
(i64 -- i64) { "" { dup2 length > } { 'é' concat } while nip length } ::form_not_ascii fn
(i64 -- i64) { [] 1 rot { 1 repeat concat } for length } ::form_array fn

(i64 -- i64) {
    "" 0 Writer 1 rot { drop dup ::text get "a" concat ::text set } for ::text get length
} ::form_field fn

(i64 -- i64) { "" 0 Writer 1 rot { drop "a" say } for ::text get length } ::form_field_helper fn

(i64 -- i64) {
    ["" ""] 1 rot { 2 % dup2 at "a" concat put } for { length } map sum
} ::form_element fn

(i64 -- i64) {
    [""] 1 rot { drop pop "a" concat push } for 0 at length
} ::form_last_element fn
