// Groups the rows of a CSV file by one column, and prints a table of counts, or of sums of another column.
//
//     slc run examples/csv/main.sl [--decimal .|,] FILE KEY [AMOUNT]
//     slc test examples/csv
//
// The separator may be a comma, a semicolon, a tab or a bar. The header is the first row that has the
// named columns, in any case; rows above it are skipped. An empty amount counts as no value.

::records use
::amounts use

"usage: csv [--decimal .|,] FILE KEY [AMOUNT]" ::usage const

/// The cells of one row in the named columns.
(i64 Array<String> --) { line: cells: } ::Row struct

/// Where each name stands among the fields, if all do.
(Array<String> Record -- Option<Array<i64>>) { { names Record(_ fields) } let
    names { { name } let fields { lower name lower == } position ? } map Option::Some
} ::columns fn

/// The separator with which the earliest line has the named columns.
(String Array<String> -- Checked<char>) { { text names } let
    text lines { { line } let
        ",;\t|" { { separator } let
            line separator split_records [] unwrap_or { names swap columns } any { separator Result::Ok return } when
        } each
    } each
    "no row has the columns %s; the first is `%s`" [names " and " join  text lines 1 take "" join] format Result::Err
} ::find_separator fn

/// The rows below the header.
(String Array<String> -- Checked<Array<Row>>) { { text names } let
    text text names find_separator ? split_records ? { records } let
    records { names swap columns } position "the header is inside a quoted field" ok_or ? { top } let
    records top at { header } let
    names header columns unwrap { indexes } let
    header ::fields get { titles } let
    names { { name } let
        titles { lower name lower == } count 1 > {
            header ::line get "two columns are called `%s`" [name] format at_line Result::Err return
        } when
    } each
    // Spreadsheets pad rows with empty fields, which mean nothing.
    titles length titles reverse { "" != } position unwrap - { width } let
    records top 1 + skip { ::fields get titles != } filter { { Record(line fields) } let
        fields length width <  fields width skip { "" != } any  or {
            line "the header has %d fields, and this row %d" [width fields length] format at_line Result::Err return
        } when
        line indexes { fields swap at } map Row
    } map Result::Ok
} ::read_rows fn

/// The decimal mark of a column, which one of its cells must show if any has a mark at all.
(Array<Row> -- Checked<char>) { { rows } let
    rows { ::cells get last shown_mark { Some(mark) => { mark Result::Ok return } None => { } } match } each
    rows { { Row(line cells) } let
        cells last "," contains cells last "." contains or {
            line "`%s` may be a fraction or thousands: say `--decimal .` or `--decimal ,`" [cells last] format
            at_line Result::Err return
        } when
    } each
    '.' Result::Ok
} ::find_mark fn

/// The count, sum and mean of a group's amounts.
(Array<Row> char -- Checked<Array<String>>) { { rows mark } let
    rows { ::cells get last "" != } filter { { Row(line cells) } let
        cells last mark parse_amount line "`%s` is no number" [cells last] format at_line ok_or ?
    } map {
        [] => { ["0" "-" "-"] }
        amounts => { [amounts length to_str  "%.2f" [amounts sum] format  "%.2f" [amounts mean] format] }
    } match Result::Ok
} ::figures fn

/// One row for each key, in order, under a row of titles.
(String Array<String> Option<char> -- Checked<Array<Array<String>>>) { { text names given_mark } let
    text names read_rows ? { rows } let
    rows { { Row(line cells) } let
        cells first "" == { "warning: line %d has no %s, and may be a total" [line names first] format eprint } when
    } each
    rows { ::cells get first } group_by entries { ::first get } sort_by { groups } let
    names length 1 == {
        groups { { Pair(key group) } let [key group length to_str] } map [names first "rows"] push_front Result::Ok return
    } when
    given_mark { Some(mark) => { mark } None => { rows find_mark ? } } match { mark } let
    rows mark figures ? drop  // so that the first bad line is the one that is named
    groups { { Pair(key group) } let group mark figures ? key push_front } map
    [names first "values" "sum" "mean"] push_front Result::Ok
} ::summarise fn

/// Lines up the first column on the left, and the others on the right.
(Array<Array<String>> -- Array<String>) { { { "\n" " " replace } map } map { table } let
    table transpose { { length } map maximum } map { widths } let
    table {
        widths zip enumerate { { Pair(column Pair(cell width)) } let
            ' ' width cell length - repeat "" join cell column 0 == { swap } when concat
        } map "  " join
    } map
} ::layout fn

(String Array<String> Option<char> -- Checked<Array<String>>) { { path names mark } let
    path read_bytes decode ? names mark summarise ? layout Result::Ok
} ::report fn

args {
    ["--decimal" "." | "," ..] => { args 1 at first Option::Some args 2 skip }
    _ => { Option::None args }
} match { mark operands } let
operands length { 2 | 3 => { } _ => { usage eprint 2 exit } } match
operands first operands 1 skip mark report {
    Ok(table) => { table { print } each }
    Err(problem) => { "%s: %s" [operands first problem] format eprint 1 exit }
} match

(String -- String) {
    ["city" "price"] Option::None summarise { Ok(table) => { table last " " join } Err(problem) => { problem } } match
} ::outcome fn

{
    { "Sales\n\nPrice;City;\n1.200,5;Ulm;\n2;Ulm;" outcome "Ulm 2 1202.50 601.25" == } "a German sheet" test
    { "city,price\nUlm,1,5" outcome "line 2: the header has 2 fields, and this row 3" == } "a field too many" test
    { "city,price\nb,x\na,y" outcome "line 2: `x` is no number" == } "the first bad amount" test
    { "city,price\nUlm,\"1,200\"" outcome "--decimal" contains } "no guess at a mark" test
} "summaries" test_suite
