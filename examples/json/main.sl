// Formats JSON from a file, or from standard input.
//
//     slc run examples/json/main.sl [--compact] [--sort] [--indent N] [FILE]
//     slc test examples/json/main.sl

::value use
::cursor use
::reader use
::writer use

/// What the command line asks for.
(Style bool Option<String> --) { style: sorts: path: } ::Options struct

"usage: json [--compact] [--sort] [--indent N] [FILE]" ::usage const

/// Reads the arguments, or says which one is wrong.
(Array<String> -- Result<Options String>) {
    2 Style::Indented false Option::None Options swap read_options
} ::parse_options fn

(Options Array<String> -- Result<Options String>) { // options arguments
    next {
        None => { drop Result::Ok }
        Some("--compact") => { { Style::Compact ::style set } dip read_options }
        Some("--sort") => { { true ::sorts set } dip read_options }
        Some("--indent") => {
            next { Some(text) => { text try_parse:u8 } None => { Option::None } } match {
                Some(width) => { { width to_i64 Style::Indented ::style set } dip read_options }
                None => { drop2 "--indent needs a number up to 255" Result::Err }
            } match
        }
        Some(argument) => {
            over ::path get truthy argument "-" starts_with or
            { drop2 "unexpected argument " argument concat Result::Err }
            { { argument Option::Some ::path set } dip read_options } if
        }
    } match
} ::read_options fn

/// All of standard input.
(-- String) {
    "" { true } { read_line { Some(line) => { line concat "\n" concat } None => { break } } match } while
} ::read_input fn

/// The text laid out anew, or its first fault.
(String Options -- Result<String Fault>) { { Options(style sorts _) => {
    read_json {
        Ok(value) => { sorts { value sort_keys } { value } if style write_json Result::Ok }
        Err(fault) => { fault Result::Err }
    } match
} } match } ::reformat fn

(Options --) { { options => {
    options ::path get { Some(path) => { path path read } None => { "<stdin>" read_input } } match
    options reformat { // name
        Ok(text) => { drop text print }
        Err(fault) => { ":" concat fault concat eprint 1 exit }
    } match
} } match } ::run_with fn

args parse_options {
    Ok(options) => { options run_with }
    Err(problem) => { problem eprint usage eprint 2 exit }
} match

{
    { [] parse_options 2 Style::Indented false Option::None Options Result::Ok == } "defaults" test
    {
        "--sort a.json --indent 4" words parse_options
        4 Style::Indented true "a.json" Option::Some Options Result::Ok ==
    } "in any order" test
    { ["--indent"] parse_options not } "a missing width" test
    { ["a" "b"] parse_options "unexpected argument b" Result::Err == } "two files" test
} "options" test_suite

{
    "{ \"b\": [1, {}], \"a\": null }" Style::Compact true Option::None Options reformat
    "{\"a\":null,\"b\":[1,{}]}" Result::Ok ==
} "sorted and compact" test
