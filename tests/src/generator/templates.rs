//! Generic functions with fixed bodies, in the forms of signature and with the kinds of definition that
//! the other parts don't write.

use super::Generator;
use super::functions::Function;
use super::types::{Bound, I64, Ty};

const ANY: Ty = Ty::Param(0, Bound::None);
const NUMBER: Ty = Ty::Param(0, Bound::Number);

/// Definitions, the last of which lacks its name and is `(T i64 -- String)`. `#` makes their names unique.
const FAMILIES: [&str; 9] = [
    // Accessors that call accessors.
    "(Array<T> i64 -- T) { at } ::item# fn (Array<Array<T>> -- Array<T>) { dup 0 item# nip } ::row# fn
     (-- i64) { depth } ::below# fn
     (T i64 -- String) { drop dup 1 repeat 2 repeat dup row# rot push 0 swap put below# Pair to_str }",
    // Recursion on the parts of a value.
    "(--) { Tip(T) Fork(Array<Rose#<T>>) } ::Rose#<T> union
     (Rose#<T> -- i64) { { Tip(_) => { 1 } Fork(all) => { all { tips# } map sum 0 all { tips# + } each * } } match } ::tips# fn
     (T i64 -- String) { 3 bitand swap Rose#::Tip swap repeat Rose#::Fork 2 repeat Rose#::Fork tips# to_str }",
    // Patterns behind pointers.
    "(--) { End Link(i64 List#) } ::List# union
     (List# -- i64) { { Link(0 End) => { 1 } Link(n Link(m _)) => { n m + } Link(n End) => { n } End => { 2 } } match } ::sum# fn
     (T i64 -- String) { nip 3 bitand List#::End over 1 swap { swap List#::Link } for List#::Link sum# to_str }",
    // A struct that holds itself.
    "(i64 Option<Ring#> --) { size: rest: } ::Ring# struct
     (Ring# -- i64) { { Ring#(_ Some(Ring#(size _))) => { size } Ring#(size None) => { size } } match } ::second# fn
     (Ring# -- bool) { ::rest get truthy } ::goes_on# fn (Ring# -- Option<Ring#>) { ::rest get } ::rest# fn
     (--) { Stop Go(Pair<i64 Lane#>) } ::Lane# union
     (Lane# -- i64) { { Go(pair) => { pair ::first get } Stop => { 0 } } match } ::head# fn
     (Ring# -- i64) { ::size get Lane#::Stop Pair Lane#::Go head# } ::third# fn
     (Ring# -- Ring#) { dup ::rest get { Some(it) => { it 7 ::size set } None => { 0 Option::None Ring# } } match Option::Some ::rest set } ::grow# fn
     (T i64 -- String) { nip Option::None Ring# dup grow# grow# dup third# Pair to_str swap dup grow# dup second# over goes_on# Pair rot rest# Pair Pair concat }",
    // A method of a standard trait that calls itself last.
    "(i64 --) { steps: } ::Walk# struct
     ::Sized { (Self -- i64) { dup ::steps get dup 2 > { 3 - ::steps set length } { nip } if } length: } ::Walk# impl
     ::Equatable { (Self Self -- bool) { dup ::steps get dup 2 > { 3 - ::steps set == } { nip swap ::steps get == } if } ==: } ::Walk# impl
     (T i64 -- String) { nip 15 bitand Walk# dup length 1 Walk# rot == Pair to_str }",
    // A word that changes a value by a user's method.
    "(String --) { text: } ::Note# struct
     ::Concatenable { (Self Self -- Self) { ::text get swap ::text get concat Note# } concat: } ::Note# impl
     (T:Concatenable T -- T) { concat } ::glue# fn
     (T i64 -- String) { Pair to_str Note# dup \"!\" Note# glue# Pair to_str }",
    // Provided methods, and a receiver that isn't first.
    "{ (Self i64 -- i64) climb#: (String Self -- String) label#: } ::Step# trait
     ::Step# { (Self i64 -- i64) { dup 0 > { 1 - climb# 2 + } { nip } if } climb#: } ::Step# impl
     ::Step# { (String Self -- String) { concat } label#: } ::String impl
     (T i64 -- String) { 3 bitand swap to_str dup rot climb# to_str dup label# concat }",
    // Fields of fields, changed where they lie.
    "(i64 Array<T> --) { count: items: } ::Inner#<T> struct (Inner#<T> i64 --) { inner: mark: } ::Outer#<T> struct
     (Outer#<T> T -- Outer#<T>) { over ::inner get dup ::items get rot push ::items set ::inner set } ::add# fn
     (Outer#<T> T -- Outer#<T> i64) { add# dup ::inner get ::items get length swap dup ::mark get ::mark set swap } ::size# fn
     (T i64 -- String) { dup [] Inner# swap Outer# over add# swap size# Pair to_str }",
    // A reference that depends on the path, beside a variable.
    "(Array<T> Array<T> -- i64) { 0 1 3 { over + 2 % { 1 + 2 pick } { over } if dup length rot + swap length + } for nip nip } ::pick# fn
     (T i64 -- String) { 3 bitand over swap repeat swap 1 repeat pick# to_str }",
];

impl Generator {
    pub(super) fn define_from_template(&mut self) {
        let other = Ty::Param(1, Bound::None);
        let lambda = Ty::Lambda(ANY.into());
        let templates = [
            ("(Number Number -- Number) { over * 1 + swap - }", vec![NUMBER; 2], NUMBER),
            ("(Addable -- Addable) { dup dup + swap - }", vec![NUMBER], NUMBER),
            ("(Number -- f64) { sqrt to_f64 0.5 + }", vec![NUMBER], Ty::Float("f64")),
            ("(T Iterable<T> -- T) { { nip } each }", vec![ANY, ANY.array()], ANY),
            ("(T Sized -- i64) { nip length }", vec![ANY, ANY.array()], I64),
            ("(T U -- Pair<U T>) { swap Pair }", vec![ANY, other.clone()], other.pair(&ANY)),
            ("(T Callable -- T) { tuck eval swap eval }", vec![ANY, lambda.clone()], ANY),
            ("(T -- Callable) { { it => { { drop it } lambda } } match }", vec![ANY], lambda),
            ("(T -- i64) { dup ::Sized implements { length } { drop -1 } if }", vec![ANY], I64),
            ("(T -- T) { dup type_of ::String == { upper } { } if }", vec![ANY], ANY),
            ("(T -- i64) { drop depth }", vec![ANY], I64),
        ];
        let family = (self.dice.pick(&FAMILIES), vec![ANY, I64], Ty::Str);
        let (text, inputs, output) =
            if self.dice.chance(50) { family } else { self.dice.pick(&templates) };
        let text = text.replace('#', &self.functions.len().to_string());
        let mut params = vec![if inputs[0] == NUMBER { Bound::Number } else { Bound::None }];
        params.extend(inputs.contains(&other).then_some(Bound::None));
        let name = self.function_name();
        if self.dice.chance(30) {
            let module = format!("part{}", self.functions.len());
            self.say(format!(
                "::{module} module {{ {text} ::{name} fn ::{name} ::{module} export }}"
            ));
            self.say(format!("::{module} use"));
        } else {
            self.say(format!("{text} ::{name} fn"));
        }
        self.new_line();
        let outputs = vec![output];
        self.functions.push(Function {
            name,
            params,
            inputs,
            outputs,
            cost: 100,
            ..Function::default()
        });
    }
}
