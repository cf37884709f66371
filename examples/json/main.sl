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
    2 Style::Indented false Option::None Options swap
    { dup length } { { options rest } let
        rest {
            ["--compact" ..] => { options Style::Compact ::style set 1 }
            ["--sort" ..] => { options true ::sorts set 1 }
            ["--indent" ..] => {
                rest 1 skip 1 take "" join try_parse:u8 "--indent needs a number up to 255" ok_or ?
                options swap to_i64 Style::Indented ::style set 2
            }
            [path ..] { options ::path get not path "-" starts_with not and } => {
                options path Option::Some ::path set 1
            }
            _ => { "unexpected argument " rest first concat Result::Err return }
        } match rest swap skip
    } while drop Result::Ok
} ::parse_options fn

/// The text laid out anew, or its first fault.
(String Options -- Read<String>) { { Options(style sorts _) } let
    read_json ? sorts { sort_keys } when style write_json Result::Ok
} ::reformat fn

args parse_options { Ok(options) => { options } Err(problem) => { problem eprint usage eprint 2 exit } } match
{ options } let
options ::path get { Some(path) => { path path read } None => { "<stdin>" read_all } } match { name text } let
text options reformat {
    Ok(result) => { result print }
    Err(fault) => { "%s:%s" [name fault] format eprint 1 exit }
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
