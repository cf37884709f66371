//! A bytecode loop: a small stack machine adds up the decimal digits of the numbers up to SIZE.

#[derive(Clone, Copy)]
enum Op {
    Push(i64),
    Load(usize),
    Store(usize),
    Add,
    Divide,
    Remainder,
    Jump(usize),
    JumpIfZero(usize),
}

struct Machine {
    stack: Vec<i64>,
    slots: Vec<i64>,
    counter: usize,
}

impl Machine {
    fn take(&mut self) -> i64 {
        self.stack.pop().expect("the stack is empty")
    }

    fn combine(&mut self, operation: impl Fn(i64, i64) -> i64) {
        let upper = self.take();
        let lower = self.take();
        self.stack.push(operation(lower, upper));
    }

    fn step(&mut self, op: Op) {
        match op {
            Op::Push(value) => self.stack.push(value),
            Op::Load(slot) => self.stack.push(self.slots[slot]),
            Op::Store(slot) => self.slots[slot] = self.take(),
            Op::Add => self.combine(|a, b| a + b),
            Op::Divide => self.combine(|a, b| a / b),
            Op::Remainder => self.combine(|a, b| a % b),
            Op::Jump(target) => self.counter = target,
            Op::JumpIfZero(target) => {
                if self.take() == 0 {
                    self.counter = target;
                }
            }
        }
    }

    fn execute(&mut self, code: &[Op]) {
        while let Some(&op) = code.get(self.counter) {
            self.counter += 1;
            self.step(op);
        }
    }
}

/// Slot 0 counts down, slot 1 holds the digits that are left and slot 2 the total.
#[rustfmt::skip]
fn digit_sums() -> Vec<Op> {
    use Op::*;
    vec![
        Load(0), JumpIfZero(22),
        Load(0), Store(1),
        Load(1), JumpIfZero(17),
        Load(2), Load(1), Push(10), Remainder, Add, Store(2),
        Load(1), Push(10), Divide, Store(1),
        Jump(4),
        Load(0), Push(-1), Add, Store(0),
        Jump(0),
    ]
}

fn main() {
    let arg = std::env::args().nth(1).expect("missing size");
    let size: i64 = arg.parse().expect("invalid size");
    let mut machine = Machine { stack: Vec::new(), slots: vec![size, 0, 0], counter: 0 };
    machine.execute(&digit_sums());
    println!("{}", machine.slots[2]);
}
