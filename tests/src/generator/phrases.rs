//! Fixed code on random operands, for the forms that random code seldom comes to.

use super::Generator;
use super::types::{Bound, F64, I64, Ty};

const T: Ty = Ty::Param(0, Bound::None);

/// A body of so many statements is cut into functions.
const LONG: usize = 620;

/// Each with its inputs and its one output. None can fail.
fn phrases() -> Vec<(Vec<Ty>, &'static str, Ty)> {
    let (numbers, table) = (I64.array(), Ty::Map(I64.into(), I64.array().into()));
    let with_array = T.array().pair(&T);
    vec![
        (vec![T.array(), T, T], "rot rot push dup 0 3 pick put swap 0 at Pair nip", with_array),
        (
            vec![T.array(), T],
            "{ it => { it push_front it push_front 0 1 swap_at 1 it insert_at 0 remove_at pop_front push } } match",
            T.array(),
        ),
        (
            vec![numbers.clone()],
            "dup to_set 3 add 1 remove { 1 + } map swap unique concat",
            numbers.clone(),
        ),
        (vec![numbers.clone()], "enumerate to_map dup 1 7 lookup_or swap keys product +", I64),
        (vec![I64, I64], "dup2 rotl swap 5 rotr popcount + + -7 mod", I64),
        (
            vec![Ty::Str],
            "1 skip bytes 3 take from_bytes \"no text\" ok_or \"?\" unwrap_or",
            Ty::Str,
        ),
        (vec![T], "2:u8 repeat", T.array()),
        (vec![I64], "{ 1 => { true } _ => { false } } match", Ty::Bool),
        (vec![I64.option()], "{ Some(0) => { false } _ => { true } } match", Ty::Bool),
        (vec![T.option()], "{ Some(_) => { true } None => { false } } match", Ty::Bool),
        (vec![T.option()], "{ None => { true } _ => { false } } match", Ty::Bool),
        (vec![T.option()], "{ Some(_) => { false } None => { true } } match", Ty::Bool),
        (
            vec![table.option()],
            "{ Some(it) => { it } None => { HashMap<i64 Array<i64>> ::no_rows const no_rows } } match 1 [] insert",
            table.clone(),
        ),
        (
            vec![I64.option()],
            "0 1 2 { 2 pick { Some(it) => { it } None => { drop break } } match dup * + + } for nip",
            I64,
        ),
        (vec![Ty::Bool], "{ dup } { break } while", Ty::Bool),
        (vec![Ty::Bool], "{ true } { dup { break } { break } if } while", Ty::Bool),
        (vec![I64], "3 bitand 0 swap range { Option::Some } map", I64.option().array()),
        (vec![I64], "3 bitand 0 swap range { } map { 1 > } filter", numbers.clone()),
        (vec![Ty::Char], "dup 'a' >= swap 'z' <= and", Ty::Bool),
        (vec![F64, F64], "^ abs log", F64),
        (vec![T.array()], "length 7 % 2 + 0 0 rot { + } for", I64),
        (vec![I64], "4 % 0 -2 rot { -3 swap { + } for } for", I64),
        (vec![I64], "to_i8 100 / 125 + 0:i8 124:i8 rot { + } for to_i64", I64),
        (vec![T.array()], "{ drop 1 } map 2 repeat shape", numbers.clone()),
        (vec![Ty::Str], "dup length 2 / 0 swap substr", Ty::Str),
        (vec![I64], "2 repeat \"%d:%x\" swap format", Ty::Str),
        (vec![Ty::Bool], "{ ::a } { ::b } if { ::a => { 1 } _ => { 2 } } match", I64),
        (vec![numbers.clone()], "dup 1 push swap 2 push +.", numbers.clone()),
        (
            vec![numbers.clone(), I64],
            "3 bitand 0 swap { dup 3 pick length < } { 2 pick over at rot + swap 2 + } while drop nip",
            I64,
        ),
        (
            vec![numbers.clone()],
            "0 { over length over > } { tuck dup put swap 1 + } while drop",
            numbers.clone(),
        ),
        (vec![numbers], "0 { dup 2 pick length >= not } { dup2 at 3 bitand 1 + + } while nip", I64),
        (
            vec![table.clone()],
            "0 [1] insert dup 0 lookup { Some(row) => { 0 row LONG insert 1 [] insert } None => { OTHERWISE } } match",
            table,
        ),
    ]
}

impl Generator {
    pub(super) fn phrase(&mut self) {
        let (inputs, code, output) = self.dice.pick(&phrases());
        let argument = [self.some_type()];
        if argument[0].has_lambda() {
            return;
        }
        inputs.iter().for_each(|ty| self.push(&ty.instance(&argument)));
        let steps = if self.dice.chance(25) && self.context.repeats <= 4 { LONG } else { 2 };
        let code = code.replace("LONG", &"1 push ".repeat(steps));
        let code = code.replace("OTHERWISE", self.dice.pick(&["", "0 [] insert"]));
        self.apply(code, inputs.len(), [output.instance(&argument)]);
    }
}
