// A bytecode machine, which runs a Collatz step counter on random inputs.

struct Rng {
    state: u64,
}

impl Rng {
    /// A number from 0 up to, but not including, the bound.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }
}

#[derive(Clone, Copy)]
enum Op {
    Push(i64),
    Load(usize),
    Store(usize),
    Add,
    Mul,
    Div,
    Rem,
    Less,
    Jump(usize),
    JumpIfZero(usize),
    Halt,
}

struct Machine {
    stack: Vec<i64>,
    slots: Vec<i64>,
    pc: usize,
    steps: u64,
}

impl Machine {
    fn push(&mut self, value: i64) {
        self.stack.push(value);
    }

    fn pop(&mut self) -> i64 {
        self.stack.pop().expect("empty stack")
    }

    fn binary(&mut self, operation: impl Fn(i64, i64) -> i64) {
        let b = self.pop();
        let a = self.pop();
        self.push(operation(a, b));
    }

    fn execute(&mut self, code: &[Op]) {
        loop {
            let op = code[self.pc];
            self.pc += 1;
            self.steps += 1;
            match op {
                Op::Push(value) => self.push(value),
                Op::Load(slot) => self.push(self.slots[slot]),
                Op::Store(slot) => self.slots[slot] = self.pop(),
                Op::Add => self.binary(|a, b| a + b),
                Op::Mul => self.binary(|a, b| a * b),
                Op::Div => self.binary(|a, b| a / b),
                Op::Rem => self.binary(|a, b| a % b),
                Op::Less => self.binary(|a, b| i64::from(a < b)),
                Op::Jump(target) => self.pc = target,
                Op::JumpIfZero(target) => {
                    if self.pop() == 0 {
                        self.pc = target;
                    }
                }
                Op::Halt => break,
            }
        }
    }
}

fn collatz() -> Vec<Op> {
    use Op::*;
    vec![
        Push(1), Load(0), Less, JumpIfZero(25),
        Load(0), Push(2), Rem, JumpIfZero(15),
        Load(0), Push(3), Mul, Push(1), Add, Store(0), Jump(19),
        Load(0), Push(2), Div, Store(0),
        Load(1), Push(1), Add, Store(1), Jump(0),
        Halt,
        Load(1), Halt,
    ]
}

fn main() {
    let size: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let code = collatz();
    let mut rng = Rng { state: 3 };
    let (mut longest, mut steps) = (0, 0);
    for _ in 0..size {
        let start = rng.below(1000000) as i64 + 1;
        let mut machine = Machine { stack: Vec::new(), slots: vec![start, 0], pc: 0, steps: 0 };
        machine.execute(&code);
        longest = longest.max(machine.pop());
        steps += machine.steps;
    }
    println!("longest {longest} instructions {steps}");
}
