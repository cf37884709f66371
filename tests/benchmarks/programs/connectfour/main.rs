// Scores random Connect Four openings by alpha-beta search.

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

const WIDTH: usize = 7;
const HEIGHT: usize = 6;
const ORDER: [usize; 7] = [3, 2, 4, 1, 5, 0, 6];
const WEIGHTS: [i64; 7] = [0, 1, 2, 4, 2, 1, 0];
const DIRECTIONS: [(i64, i64); 4] = [(1, 0), (0, 1), (1, 1), (1, -1)];

struct Board {
    cells: Vec<Vec<i64>>,
    heights: Vec<usize>,
    player: i64,
    balance: i64,
}

impl Board {
    fn new() -> Board {
        Board { cells: vec![vec![0; HEIGHT]; WIDTH], heights: vec![0; WIDTH], player: 1, balance: 0 }
    }

    fn is_open(&self, column: usize) -> bool {
        self.heights[column] < HEIGHT
    }

    fn play(&mut self, column: usize) {
        self.cells[column][self.heights[column]] = self.player;
        self.heights[column] += 1;
        self.balance += WEIGHTS[column] * self.player;
        self.player = -self.player;
    }

    fn undo(&mut self, column: usize) {
        self.player = -self.player;
        self.heights[column] -= 1;
        self.cells[column][self.heights[column]] = 0;
        self.balance -= WEIGHTS[column] * self.player;
    }

    /// Counts the mover's stones in a line, from beside a cell.
    fn run_length(&self, column: usize, row: usize, dx: i64, dy: i64) -> i64 {
        let mut count = 0;
        for step in 1..4 {
            let (x, y) = (column as i64 + dx * step, row as i64 + dy * step);
            if x < 0 || x >= WIDTH as i64 || y < 0 || y >= HEIGHT as i64 {
                break;
            }
            if self.cells[x as usize][y as usize] != self.player {
                break;
            }
            count += 1;
        }
        count
    }

    fn wins(&self, column: usize) -> bool {
        let row = self.heights[column];
        DIRECTIONS.iter().any(|&(dx, dy)| self.run_length(column, row, dx, dy) + self.run_length(column, row, -dx, -dy) >= 3)
    }

    fn search(&mut self, plies: i64, alpha: i64, beta: i64) -> i64 {
        if ORDER.iter().any(|&column| self.is_open(column) && self.wins(column)) {
            return 1000 + plies;
        }
        if plies == 0 {
            return self.balance * self.player;
        }
        let mut best = alpha;
        for column in ORDER {
            if !self.is_open(column) {
                continue;
            }
            self.play(column);
            let score = -self.search(plies - 1, -beta, -best);
            self.undo(column);
            best = best.max(score);
            if best >= beta {
                break;
            }
        }
        best
    }
}

fn opening(rng: &mut Rng) -> Board {
    let mut board = Board::new();
    for _ in 0..8 {
        let column = rng.below(WIDTH);
        if board.is_open(column) && !board.wins(column) {
            board.play(column);
        }
    }
    board
}

fn main() {
    let size: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 7 };
    let scores: Vec<i64> = (0..size).map(|_| opening(&mut rng).search(7, -10000, 10000)).collect();
    let won = scores.iter().filter(|&&s| s >= 1000).count();
    let lost = scores.iter().filter(|&&s| s <= -1000).count();
    println!("won {won} lost {lost} total {}", scores.iter().sum::<i64>());
}
