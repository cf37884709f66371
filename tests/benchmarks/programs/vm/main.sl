// A bytecode machine, which runs a Collatz step counter on random inputs.

(u64 --) { state: } ::Rng struct

/// A number from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { bound } let
    ::state { 6364136223846793005 * 1442695040888963407 + } modify
    dup ::state get 33 shr to_i64 bound %
} ::below fn

(--) { Push(i64) Load(i64) Store(i64) Add Mul Div Rem Less Jump(i64) JumpIfZero(i64) Halt } ::Op union
(Array<i64> Array<i64> i64 i64 --) { stack: slots: pc: steps: } ::Machine struct

(Machine i64 -- Machine) { { value } let  ::stack { value push } modify } ::push_value fn
(Machine -- Machine i64) { ::stack { pop swap } modify swap } ::pop_value fn

(Machine (i64 i64 -- i64) -- Machine) { { operation } let
    pop_value { b } let
    pop_value { a } let
    a b operation eval push_value
} ::binary fn

(Machine Array<Op> -- Machine) { { code } let
    { true } {
        code over ::pc get at { op } let
        ::pc { 1 + } modify
        ::steps { 1 + } modify
        op {
            Push(value) => { value push_value }
            Load(slot) => { dup ::slots get slot at push_value }
            Store(slot) => { pop_value { value } let  ::slots { slot value put } modify }
            Add => { { + } binary }
            Mul => { { * } binary }
            Div => { { / } binary }
            Rem => { { % } binary }
            Less => { { < { 1 } { 0 } if } binary }
            Jump(target) => { target ::pc set }
            JumpIfZero(target) => { pop_value 0 == { target ::pc set } when }
            Halt => { break }
        } match
    } while
} ::execute fn

(-- Array<Op>) {
    [
        1 Op::Push 0 Op::Load Op::Less 25 Op::JumpIfZero
        0 Op::Load 2 Op::Push Op::Rem 15 Op::JumpIfZero
        0 Op::Load 3 Op::Push Op::Mul 1 Op::Push Op::Add 0 Op::Store 19 Op::Jump
        0 Op::Load 2 Op::Push Op::Div 0 Op::Store
        1 Op::Load 1 Op::Push Op::Add 1 Op::Store 0 Op::Jump
        Op::Halt
        1 Op::Load Op::Halt
    ]
} ::collatz fn

args first parse:i64 { size } let
collatz { code } let
3 Rng 0 0 size { { longest steps } let
    1000000 below 1 + { start } let
    [:i64] [start 0] 0 0 Machine code execute pop_value { machine result } let
    longest result max  steps machine ::steps get +
} times { _ longest steps } let
"longest %d instructions %d" [longest steps] format print
