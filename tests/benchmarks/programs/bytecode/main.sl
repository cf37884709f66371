// A bytecode loop: a small stack machine adds up the decimal digits of the numbers up to SIZE.

(--) {
    Push(i64) Load(i64) Store(i64) Add Divide Remainder Jump(i64) JumpIfZero(i64)
} ::Op union

(Array<i64> Array<i64> i64 --) { stack: slots: counter: } ::Machine struct

(Machine i64 -- Machine) {              // machine value
    over ::stack get swap push ::stack set
} ::give fn

(Machine -- Machine i64) {
    dup ::stack get pop { ::stack set } dip
} ::take fn

// The lower value stays the lower one.
(Machine -- Machine i64 i64) {
    take { take } dip
} ::take_two fn

(Machine Op -- Machine) {
    {
        Push(value) => { value give }
        Load(slot) => { dup ::slots get slot at give }
        Store(slot) => { take over ::slots get slot rot put ::slots set }
        Add => { take_two + give }
        Divide => { take_two / give }
        Remainder => { take_two % give }
        Jump(target) => { target ::counter set }
        JumpIfZero(target) => { take 0 == { target ::counter set } { } if }
    } match
} ::step fn

(Array<Op> Machine -- Machine) {        // code machine
    { over length over ::counter get > } {
        over over ::counter get at swap // code op machine
        dup ::counter get 1 + ::counter set
        swap step
    } while
    nip
} ::execute fn

// Slot 0 counts down, slot 1 holds the digits that are left and slot 2 the total.
(-- Array<Op>) {
    [
        0 Op::Load 22 Op::JumpIfZero
        0 Op::Load 1 Op::Store
        1 Op::Load 17 Op::JumpIfZero
        2 Op::Load 1 Op::Load 10 Op::Push Op::Remainder Op::Add 2 Op::Store
        1 Op::Load 10 Op::Push Op::Divide 1 Op::Store
        4 Op::Jump
        0 Op::Load -1 Op::Push Op::Add 0 Op::Store
        0 Op::Jump
    ]
} ::digit_sums fn

digit_sums [] [args 0 at parse:i64 0 0] 0 Machine execute
::slots get 2 at print
