//! Where a value is still needed, so that its last use can move it.

use crate::ir::{Block, Exit, Function, Op, Stmt, Var};

/// A place between two steps of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    block: usize,
    /// The steps with greater numbers are still to come.
    step: usize,
}

/// Answers questions about one body. A question takes time in proportion to the depth of nesting.
#[derive(Default)]
pub struct Liveness {
    /// For each value, the steps that read it, in order.
    uses: Vec<Vec<usize>>,
    /// For each value, the block that defines it, or that a pattern or a loop defines it for.
    homes: Vec<usize>,
    blocks: Vec<Extent>,
    /// The point after a statement's operands are read, and its last step.
    stmts: Vec<(Point, usize)>,
    steps: usize,
}

#[derive(Default)]
struct Extent {
    start: usize,
    /// The step that reads the values of its exit.
    end: usize,
    /// The point after the statement that it belongs to.
    owner: Option<Point>,
    /// The body of the innermost loop or stage around it, which may be itself.
    repeated: Option<usize>,
    /// The last steps in it that leave it in each way, or 0.
    last_yield: usize,
    last_break: usize,
    last_continue: usize,
}

impl Liveness {
    pub fn of(function: &Function) -> Self {
        let of_body = |body| Self::of_body(function.vars.len(), body);
        function.code().map(of_body).unwrap_or_default()
    }

    pub fn of_body(var_count: usize, body: &Block) -> Self {
        let uses = vec![Vec::new(); var_count];
        let mut liveness = Liveness { uses, homes: vec![0; var_count], ..Self::default() };
        liveness.number(body, None);
        liveness
    }

    /// Once the statement has read its operands, and before any block of it runs.
    pub fn after_operands(&self, stmt: &Stmt) -> Point {
        self.stmts[stmt.id.0 as usize].0
    }

    pub fn after(&self, stmt: &Stmt) -> Point {
        let (point, step) = self.stmts[stmt.id.0 as usize];
        Point { step, ..point }
    }

    pub fn start(&self, block: &Block) -> Point {
        let block = block.id.0 as usize;
        Point { block, step: self.blocks[block].start }
    }

    /// Once the block's exit has read its values.
    pub fn end(&self, block: &Block) -> Point {
        let block = block.id.0 as usize;
        Point { block, step: self.blocks[block].end }
    }

    /// How many operands and exits name the value.
    pub fn use_count(&self, var: Var) -> usize {
        self.uses[var.0 as usize].len()
    }

    /// Whether some path from the point reads the value, which must be defined there.
    pub fn is_live(&self, var: Var, point: Point) -> bool {
        self.uses_in_rest_of_block(var, point) > 0 || self.outlives_block(var, point)
    }

    /// How often the value is named from the point to the end of its block.
    pub fn uses_in_rest_of_block(&self, var: Var, point: Point) -> usize {
        self.uses_between(var, point.step, self.blocks[point.block].end)
    }

    /// Whether some path from the point leaves its block and then reads the value.
    pub fn outlives_block(&self, var: Var, mut point: Point) -> bool {
        let home = self.homes[var.0 as usize];
        let (mut falls_through, mut breaks, mut continues) = (true, false, false);
        while point.block != home {
            let block = &self.blocks[point.block];
            let Some(owner) = block.owner else { break };
            // The exit itself is still to come at the block's end.
            let is_ahead = |last: usize| last > point.step || last == block.end;
            breaks |= falls_through && is_ahead(block.last_break);
            continues |= falls_through && is_ahead(block.last_continue);
            falls_through &= is_ahead(block.last_yield);
            if block.repeated == Some(point.block) {
                let repeats = continues || falls_through;
                if repeats && self.uses_between(var, block.start, block.end) > 0 {
                    return true;
                }
                (falls_through, breaks, continues) = (repeats || breaks, false, false);
            }
            point = owner;
            if falls_through && self.uses_in_rest_of_block(var, point) > 0 {
                return true;
            }
        }
        false
    }

    /// Of these points after statements' operands, in order, how many lie in the rest of the block.
    pub(super) fn count_in_rest_of_block(&self, points: &[Point], from: Point) -> usize {
        let up_to = |step| points.partition_point(|point| point.step <= step);
        up_to(self.blocks[from.block].end) - up_to(from.step)
    }

    fn uses_between(&self, var: Var, after: usize, up_to: usize) -> usize {
        let uses = &self.uses[var.0 as usize];
        uses.partition_point(|&step| step <= up_to) - uses.partition_point(|&step| step <= after)
    }

    fn step(&mut self, reads: &[Var]) -> usize {
        self.steps += 1;
        reads.iter().for_each(|var| self.uses[var.0 as usize].push(self.steps));
        self.steps
    }

    fn number(&mut self, block: &Block, repeated: Option<usize>) {
        let index = self.blocks.len();
        assert_eq!(block.id.0 as usize, index, "the body has changed since it was numbered");
        let mut extent = Extent { start: self.step(&[]), repeated, ..Extent::default() };
        self.blocks.push(Extent::default());
        for stmt in &block.stmts {
            let point = Point { block: index, step: self.step(&stmt.args) };
            assert_eq!(stmt.id.0 as usize, self.stmts.len());
            self.stmts.push((point, 0));
            let inner_blocks = self.number_inside(stmt, repeated);
            let last = self.step(&[]);
            for (position, inner) in inner_blocks.into_iter().enumerate() {
                let inner = &mut self.blocks[inner];
                // Any arm may follow a guard. Counting its own uses too keeps it from moving a value.
                let step = if stmt.op.is_guard(position) { point.step } else { last };
                inner.owner = Some(Point { block: index, step });
                if inner.repeated == repeated {
                    extent.last_break = extent.last_break.max(inner.last_break);
                    extent.last_continue = extent.last_continue.max(inner.last_continue);
                }
            }
            stmt.results.iter().for_each(|var| self.homes[var.0 as usize] = index);
            self.stmts[stmt.id.0 as usize].1 = last;
        }
        extent.end = self.step(block.exit.values());
        match block.exit {
            Exit::Yield(_) | Exit::Test(_) => extent.last_yield = extent.end,
            Exit::Break(_) => extent.last_break = extent.end,
            Exit::Continue(_) => extent.last_continue = extent.end,
            Exit::Return(_) | Exit::Never => {}
        }
        self.blocks[index] = extent;
    }

    fn number_inside(&mut self, stmt: &Stmt, repeated: Option<usize>) -> Vec<usize> {
        let mut indexes = Vec::new();
        for (position, block) in stmt.op.blocks().into_iter().enumerate() {
            let index = self.blocks.len();
            stmt.op.given_to(position).iter().for_each(|var| self.homes[var.0 as usize] = index);
            let repeats = matches!(stmt.op, Op::Loop(_) | Op::Stage(_));
            self.number(block, if repeats { Some(index) } else { repeated });
            indexes.push(index);
        }
        indexes
    }
}
