//! A grid in a struct: SIZE grains of sand fall on the middle of a table. A cell with four
//! grains or more gives one to each neighbour, and the border only collects.

const SIDE: usize = 201;

struct Table {
    cells: Vec<Vec<i64>>,
    topplings: i64,
}

impl Table {
    fn topple(&mut self, y: usize, x: usize) {
        self.cells[y][x] -= 4;
        self.cells[y - 1][x] += 1;
        self.cells[y + 1][x] += 1;
        self.cells[y][x - 1] += 1;
        self.cells[y][x + 1] += 1;
        self.topplings += 1;
    }

    fn sweep(&mut self) {
        for y in 1..SIDE - 1 {
            for x in 1..SIDE - 1 {
                if self.cells[y][x] >= 4 {
                    self.topple(y, x);
                }
            }
        }
    }

    fn settle(&mut self) {
        let mut before = -1;
        while before < self.topplings {
            before = self.topplings;
            self.sweep();
        }
    }
}

fn main() {
    let arg = std::env::args().nth(1).expect("missing size");
    let size: i64 = arg.parse().expect("invalid size");
    let mut table = Table { cells: vec![vec![0; SIDE]; SIDE], topplings: 0 };
    table.cells[SIDE / 2][SIDE / 2] += size;
    table.settle();
    println!("topplings {}", table.topplings);
    println!("empty {}", table.cells.iter().flatten().filter(|&&grains| grains == 0).count());
}
