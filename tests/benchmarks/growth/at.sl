// Arrays and strings that are read by index.

(String i64 --) { text: position: } ::Reader struct

(String i64 -- String) { repeat "" join } ::text_of fn
(String i64 -- bool) { 1 - at 'z' != } ::is_plain fn
(bool -- i64) { { 1 } { 0 } if } ::count fn

(Reader -- Reader char) {
    dup ::text get over ::position get at swap dup ::position get 1 + ::position set swap
} ::advance fn

(String -- i64) { 0 1 2 pick length { 2 pick swap is_plain count + } for nip } ::scan fn

(i64 -- i64) { 1 over repeat 0 1 4 1 roll { 2 pick swap 1 - at + } for nip } ::form_array fn
(i64 -- i64) { "a" swap text_of scan } ::form_ascii fn
(i64 -- i64) { "é" swap text_of scan } ::form_not_ascii fn

(i64 -- i64) {
    "é" swap text_of 0 0 2 pick length 1 - {  // text count i
        2 pick over at 3 pick dup length 1 - 4 1 roll - at == count +
    } for
    nip
} ::form_both_ends fn

(i64 -- i64) {
    "é" swap text_of 0 1 2 pick length { 2 pick swap dup 1 - swap substr length + } for nip
} ::form_substr fn

(i64 -- i64) {
    "é" swap text_of 0 Reader
    { dup ::position get over ::text get length < } { advance 'z' == { break } { } if } while
    ::position get
} ::form_field fn

(i64 -- i64) {
    "é" over text_of 2 repeat 0 1 4 1 roll { 2 pick over 2 % at swap is_plain count + } for nip
} ::form_element fn

(i64 -- i64) {
    "" 0 1 4 1 roll {  // text count i
        rot "é" concat tuck swap is_plain count rot +
    } for
    nip
} ::form_while_growing fn
