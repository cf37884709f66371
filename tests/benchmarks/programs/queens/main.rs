//! Backtracking: the number of ways to place SIZE queens so that none attacks another.

struct Board {
    columns: Vec<bool>,
    rising: Vec<bool>,
    falling: Vec<bool>,
}

impl Board {
    fn size(&self) -> usize {
        self.columns.len()
    }

    fn is_safe(&self, row: usize, column: usize) -> bool {
        !(self.columns[column] || self.rising[row + column] || self.falling[row + self.size() - column])
    }

    /// Records that a queen stands on the square, or that she has left it.
    fn mark(&mut self, row: usize, column: usize, taken: bool) {
        let size = self.size();
        self.columns[column] = taken;
        self.rising[row + column] = taken;
        self.falling[row + size - column] = taken;
    }

    /// Counts the ways to fill the rows from this one on.
    fn solutions(&mut self, row: usize) -> u64 {
        if row == self.size() {
            return 1;
        }
        let mut count = 0;
        for column in 0..self.size() {
            if self.is_safe(row, column) {
                self.mark(row, column, true);
                count += self.solutions(row + 1);
                self.mark(row, column, false);
            }
        }
        count
    }
}

fn main() {
    let arg = std::env::args().nth(1).expect("missing size");
    let size: usize = arg.parse().expect("invalid size");
    let mut board =
        Board { columns: vec![false; size], rising: vec![false; 2 * size], falling: vec![false; 2 * size] };
    println!("{}", board.solutions(0));
}
