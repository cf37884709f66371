// From the bytes of a CSV file to its records, as spreadsheets and editors save them.

/// The fields of one record, and the line on which it starts.
(i64 Array<String> --) { line: fields: } ::Record struct

/// A value, or a message that names the line.
(Result<T String> --) ::Checked<T> alias

(i64 String -- String) { { line message } let "line %d: %s" [line message] format } ::at_line fn

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark. Every line ends in `\n` then.
(Array<u8> -- Checked<String>) { { data } let
    data {
        [0x50 0x4B 3 4 ..] | [0xD0 0xCF 0x11 0xE0 ..] => { "this is a workbook: save it as CSV" Result::Err return }
        [0x1F 0x8B ..] => { "this is a gzip archive: unpack it first" Result::Err return }
        [0xFF 0xFE ..] => { data 2 skip 2 chunks { reverse } map from_utf16 ? }
        [0xFE 0xFF ..] => { data 2 skip 2 chunks from_utf16 ? }
        _ { data 0 contains } => { "there are zero bytes in it: save it as CSV in UTF-8" Result::Err return }
        [0xEF 0xBB 0xBF ..] => { data 3 skip from_utf8 ? }
        _ => { data from_utf8 ? }
    } match
    "\r\n" "\n" replace "\r" "\n" replace Result::Ok
} ::decode fn

(Array<u8> -- Checked<String>) { { data } let
    data from_bytes { Some(text) => { text Result::Ok return } None => { } } match
    // With every byte as a character, the lines can still be told apart.
    data { chr } map "" join lines { { ord to_u8 } map from_bytes not } position 0 unwrap_or 1 +
    "the text is not UTF-8: save the file as \"CSV UTF-8\"" at_line Result::Err
} ::from_utf8 fn

/// Takes each unit's two bytes, the high one first.
(Array<Array<u8>> -- Checked<String>) { { units } let
    "" Option::None units { { text high pair } let
        pair length 2 == { "the UTF-16 text is cut off" Result::Err return } unless
        pair first to_i64 8 shl pair last to_i64 + { unit } let
        high unit Pair {
            Pair(None 0xD800..=0xDBFF) => { text unit Option::Some }
            Pair(Some(half) 0xDC00..=0xDFFF) => {
                text half 0x3FF & 10 shl unit 0x3FF & + 0x10000 + chr concat Option::None
            }
            Pair(Some(_) _) | Pair(_ 0xDC00..=0xDFFF) => { "the UTF-16 text is damaged" Result::Err return }
            _ => { text unit chr concat Option::None }
        } match
    } each
    { "the UTF-16 text is cut off" Result::Err return } when
    Result::Ok
} ::from_utf16 fn

/// Where in a field the reader is.
{ Start: Bare: Quoted: AfterQuote: } ::Place enum

(Array<Record> Record String Place --) { done: record: field: place: } ::Reader struct

(Reader -- Reader) { { Reader(done record field _) } let
    done  record ::fields { field trim push } modify  "" Place::Start Reader
} ::end_field fn

/// Takes the line on which the next record starts. A record with no text in it is left out.
(Reader i64 -- Reader) { { line } let
    end_field { Reader(done record _ _) } let
    done record ::fields get { "" != } any { record push } when
    line [] Record "" Place::Start Reader
} ::end_record fn

/// Splits a text. A field in quotes may hold the separator, line ends, and `""` for a quote.
(String char -- Checked<Array<Record>>) { { text separator } let
    [] 1 [] Record "" Place::Start Reader  1
    text { { c } let
        c '\n' == { 1 + } when { line } let
        dup ::place get c Pair {
            Pair(Quoted '"') => { Place::AfterQuote ::place set }
            Pair(Quoted _) => { ::field { c concat } modify }
            Pair(_ '\n') => { line end_record }
            _ { c separator == } => { end_field }
            Pair(Start '"') => { Place::Quoted ::place set }
            Pair(Start | AfterQuote ' ') => { }
            Pair(AfterQuote '"') => { ::field { c concat } modify Place::Quoted ::place set }
            Pair(AfterQuote _) => { line "text follows a closing quote: double each quote in a field" at_line Result::Err return }
            _ => { ::field { c concat } modify Place::Bare ::place set }
        } match line
    } each { reader line } let
    reader ::place get Place::Quoted == {
        reader ::record get ::line get "a quote is never closed" at_line Result::Err return
    } when
    reader line end_record ::done get Result::Ok
} ::split_records fn

::Record ::records export
::Checked ::records export
::at_line ::records export
::decode ::records export
::split_records ::records export

(String -- Checked<Array<Array<String>>>) { ',' split_records ? { ::fields get } map Result::Ok } ::cells fn

{
    { "a, \"b,\"\"c\"\"\" ,\n" cells [["a" "b,\"c\"" ""]] Result::Ok == } "quotes" test
    { "\"a\nb\",c\n\n,,\nd" ',' split_records unwrap { ::line get } map [1 5] == } "lines" test
    { "a\n\"b\nc" cells "line 2: a quote is never closed" Result::Err == } "an open quote" test
    { "\"a\"b" cells not } "text after a quote" test
} "splitting" test_suite

{
    { [0xFF 0xFE 0x3D 0xD8 0x00 0xDE 13 0 10 0] decode "😀\n" Result::Ok == } "UTF-16" test
    { "\u{FEFF}a\rb" bytes decode "a\nb" Result::Ok == } "a mark, and old line ends" test
    { [97 10 0xE9] decode to_str "line 2: the text is not UTF-8" contains } "a code page" test
} "decoding" test_suite
