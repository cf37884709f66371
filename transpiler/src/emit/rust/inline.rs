//! Moves a value that is used once into the expression that uses it, where nobody can tell.

use super::{Access, Binary, Block, Expr, Holds, Kind, Local, Locals, Pattern, Unary};

/// How many statements a value may pass on its way.
const REACH: usize = 16;
/// About how many characters a statement may grow to by taking in values.
const LINE_WIDTH: usize = 92;
/// A value this narrow is no better as a name.
const NARROW: usize = 20;
/// The most characters for a branch that becomes an operand.
const BRANCH_WIDTH: usize = 36;
/// A statement that touches more locals than this is not looked into.
const FOOTPRINT_SIZE: usize = 200;

pub fn inline(body: &mut Block, locals: &Locals) {
    let mut mentions = vec![0; locals.count()];
    body.walk(&mut |expr| expr.as_local().into_iter().for_each(|local| mentions[local.0] += 1));
    Inliner { locals, mentions }.block(body);
}

struct Inliner<'a> {
    locals: &'a Locals,
    mentions: Vec<usize>,
}

/// What a piece of code touches.
#[derive(Clone, Default)]
struct Footprint {
    accesses: Vec<(Local, Access)>,
    acts: bool,
    /// Whether it has a `break`, a `continue`, a `return` or a `?`. The code that these lead to may use any local.
    jumps: bool,
    /// Whether it changes a local.
    changes: bool,
    /// Whether it changes a local that may have a buffer.
    changes_buffer: bool,
    width: usize,
}

impl Footprint {
    fn moves(&self) -> bool {
        self.accesses.iter().any(|(_, access)| *access == Access::Move)
    }

    /// Whether one of the two changes a local that the other uses.
    fn overlaps(&self, other: &Footprint) -> bool {
        let clash = |&(a, first): &(Local, Access), &(b, second): &(Local, Access)| {
            a == b && (first != Access::Read || second != Access::Read)
        };
        self.accesses.len().max(other.accesses.len()) > FOOTPRINT_SIZE
            || self.accesses.iter().any(|a| other.accesses.iter().any(|b| clash(a, b)))
    }

    /// Whether this can as well run after `later`. A value that is given up too late may still be
    /// shared when its twin changes, which would then be copied.
    fn can_follow(&self, later: &Footprint) -> bool {
        let lingers = self.moves() && later.changes_buffer;
        let seen_after_jump =
            self.jumps && (later.changes || later.moves()) || self.changes && later.jumps;
        !(self.acts && later.acts || lingers || seen_after_jump || self.overlaps(later))
    }
}

/// The place in a statement at which an operand stands.
#[derive(Clone, Copy)]
struct Site {
    /// Nothing but the statement itself is around it.
    whole: bool,
    /// An `if` or a `match` reads well here.
    roomy: bool,
    /// It gets a line of its own if the statement is long.
    apart: bool,
    /// It is in the head of a branch or a loop.
    head: bool,
    /// It is not always evaluated.
    conditional: bool,
    /// It is borrowed.
    borrowed: bool,
    /// What the statement defines goes on borrowing.
    held: bool,
}

/// A statement that is being filled in.
struct Target<'a> {
    earlier: &'a mut Vec<(Expr, Footprint)>,
    all: Footprint,
    /// That of its first line.
    width: usize,
    /// What is evaluated before the operand at hand, innermost last.
    before: Vec<Footprint>,
}

impl Inliner<'_> {
    fn block(&self, block: &mut Block) {
        block.guard.iter_mut().for_each(|guard| self.inner_blocks(guard));
        let mut done = Vec::with_capacity(block.stmts.len());
        for mut stmt in std::mem::take(&mut block.stmts) {
            self.statement(&mut stmt, &mut done);
            let footprint = self.footprint(&stmt);
            done.push((stmt, footprint));
        }
        if let Some(tail) = &mut block.tail {
            self.statement(tail, &mut done);
            if done.last().is_some_and(|(last, _)| defines_just(last, tail)) {
                tail.replace(done.remove(done.len() - 1).0.args.remove(0));
            }
        }
        block.stmts = done.into_iter().map(|(stmt, _)| stmt).collect();
    }

    fn statement(&self, stmt: &mut Expr, earlier: &mut Vec<(Expr, Footprint)>) {
        self.inner_blocks(stmt);
        let borrows =
            |local: Local| !matches!(self.locals[local].holds, Holds::Copy | Holds::Owned);
        let held = match &stmt.kind {
            Kind::Let(pattern) | Kind::LetElse(pattern) => {
                pattern.locals().into_iter().any(borrows)
            }
            _ => false,
        };
        let site = Site {
            whole: true,
            roomy: true,
            apart: false,
            head: false,
            conditional: false,
            borrowed: false,
            held,
        };
        let mut target = Target {
            earlier,
            all: self.footprint(stmt),
            width: head_width(stmt),
            before: Vec::new(),
        };
        self.fill(stmt, site, &mut target);
    }

    fn inner_blocks(&self, expr: &mut Expr) {
        expr.args.iter_mut().for_each(|arg| self.inner_blocks(arg));
        expr.blocks.iter_mut().for_each(|block| self.block(block));
    }

    /// Goes through the operands from the last to the first, so that their order stays.
    fn fill(&self, expr: &mut Expr, site: Site, target: &mut Target) {
        if let Kind::Local(local, access) = expr.kind {
            if let Some(value) = self.claim(local, access, site, target) {
                expr.replace(value);
                // Its own operands may have been kept back by what it was defining.
                self.fill(expr, site, target);
            }
            return;
        }
        let outer = target.before.len();
        let is_wide = expr.args.len() > FOOTPRINT_SIZE;
        for (index, arg) in expr.args.iter().enumerate().take_while(|_| !is_wide) {
            let mut footprint = self.footprint(arg);
            // Rust assigns, and borrows a receiver for change, only after the other operands.
            if index == 0 && matches!(expr.kind, Kind::Assign) {
                footprint = Footprint::default();
            } else if index == 0 && matches!(expr.kind, Kind::Method(..)) && is_plain_mut(arg) {
                footprint.accesses.iter_mut().for_each(|(_, access)| *access = Access::Read);
                footprint.changes_buffer = false;
            }
            target.before.push(footprint);
        }
        for index in (0..expr.args.len()).rev().take_while(|_| !is_wide) {
            target.before.truncate(outer + index);
            if index > 0 || !matches!(expr.kind, Kind::Assign) {
                let site = operand_site(expr, index, site);
                self.fill(&mut expr.args[index], site, target);
            }
        }
    }

    /// Removes the definition of a local and gives its value, if that may stand at `site`.
    fn claim(&self, local: Local, access: Access, site: Site, target: &mut Target) -> Option<Expr> {
        let holds = self.locals[local].holds;
        let outlived = site.held && holds == Holds::Owned && access != Access::Move;
        if self.mentions[local.0] != 1 || outlived {
            return None;
        }
        let defines =
            |stmt: &Expr| matches!(stmt.kind, Kind::Let(Pattern::Bind(it)) if it == local);
        let distance = target.earlier.iter().rev().take(REACH).position(|(it, _)| defines(it))?;
        let index = target.earlier.len() - 1 - distance;
        let (stmt, footprint) = &target.earlier[index];
        let value = &stmt.args[0];
        let between = target.earlier[index + 1..].iter().map(|(_, footprint)| footprint);
        // A copy that becomes a borrow of the original lasts as long as the statement, and a
        // change is best kept apart from other uses of what it changes.
        let blocked = !reads_well(value, holds, footprint.width, target.width, site)
            || site.conditional && (footprint.acts || footprint.changes)
            || access == Access::Change && (value.is_place() || value.args.is_empty())
            || (value.is_place() && site.borrowed || footprint.changes_buffer)
                && footprint.overlaps(&target.all)
            || !between.chain(&target.before).all(|later| footprint.can_follow(later));
        if blocked {
            return None;
        }
        let (mut stmt, footprint) = target.earlier.remove(index);
        target.all.accesses.extend(footprint.accesses);
        target.width += head_width(&stmt.args[0]).saturating_sub(5);
        Some(stmt.args.remove(0))
    }

    fn footprint(&self, expr: &Expr) -> Footprint {
        let mut footprint = Footprint::default();
        expr.walk(&mut |expr| {
            footprint.width += expr.width;
            footprint.jumps |=
                matches!(expr.kind, Kind::Break | Kind::Continue | Kind::Return | Kind::Try);
            footprint.acts |= expr.acts || footprint.jumps;
            footprint.changes |= matches!(expr.kind, Kind::Local(_, Access::Change));
            match expr.kind {
                Kind::Local(local, access) if footprint.accesses.len() <= FOOTPRINT_SIZE => {
                    footprint.changes_buffer |= access == Access::Change
                        && matches!(self.locals[local].holds, Holds::Owned | Holds::Mut);
                    let is_exclusive = self.locals[local].holds == Holds::Mut;
                    let of_roots = if is_exclusive { Access::Change } else { Access::Read };
                    let roots = self.locals[local].roots.iter().map(|root| (*root, of_roots));
                    footprint.accesses.extend(roots.chain([(local, access)]));
                }
                _ => {}
            }
        });
        footprint
    }
}

fn is_plain_mut(receiver: &Expr) -> bool {
    receiver.is_unary(Unary::RefMut) && receiver.args[0].as_local().is_some()
}

fn operand_site(parent: &Expr, index: usize, site: Site) -> Site {
    let is_list =
        matches!(parent.kind, Kind::Struct(..) | Kind::Format(_) | Kind::Array) && !site.head;
    let inner = Site {
        whole: false,
        roomy: false,
        borrowed: false,
        apart: is_list || site.apart && matches!(parent.kind, Kind::Unary(_)),
        ..site
    };
    match &parent.kind {
        Kind::Let(Pattern::Bind(_) | Pattern::Wildcard)
        | Kind::Assign
        | Kind::Break
        | Kind::Return => site,
        Kind::Let(_) | Kind::LetElse(_) => Site { borrowed: site.held, ..inner },
        Kind::If => Site { head: true, ..inner },
        Kind::Match | Kind::For => Site { head: true, borrowed: true, ..inner },
        Kind::Binary(Binary::And | Binary::Or, _) if index == 1 => {
            Site { conditional: true, ..inner }
        }
        Kind::Binary(Binary::Eq | Binary::Ne, _) => Site { borrowed: true, ..inner },
        Kind::Unary(Unary::Ref | Unary::RefMut) => Site { borrowed: true, ..inner },
        Kind::Field(_) | Kind::Unary(Unary::Deref | Unary::DerefMut | Unary::Unbox) => {
            Site { borrowed: site.borrowed, ..inner }
        }
        Kind::Call(_) | Kind::Stop(_) | Kind::Variant(..) | Kind::Tuple | Kind::Struct(..) => {
            Site { roomy: true, ..inner }
        }
        Kind::Method(..) => Site { roomy: index > 0, ..inner },
        Kind::Store(_) if index == 0 => Site { roomy: true, ..inner },
        Kind::Apply => Site { roomy: index > 0, borrowed: index == 0, ..inner },
        _ => inner,
    }
}

fn reads_well(value: &Expr, holds: Holds, width: usize, used: usize, site: Site) -> bool {
    if site.whole {
        return true;
    }
    if matches!(value.kind, Kind::If | Kind::Match | Kind::Loop) {
        return site.roomy && !site.head && width <= BRANCH_WIDTH && !value.contains(&is_statement);
    }
    if site.head && value.contains(&is_statement) {
        return false;
    }
    let is_narrow = width <= NARROW && used <= 2 * LINE_WIDTH;
    let breaks_well = matches!(value.kind, Kind::Format(_) | Kind::Struct(..))
        && !site.head
        && used <= LINE_WIDTH / 2;
    holds == Holds::Iterator
        || is_narrow
        || breaks_well
        || width + if site.apart { NARROW } else { used } <= LINE_WIDTH
}

fn head_width(expr: &Expr) -> usize {
    expr.width + expr.args.iter().map(head_width).sum::<usize>()
}

fn is_statement(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Loop) || expr.blocks.iter().any(|block| !block.stmts.is_empty())
}

/// Whether `stmt` is `let x = …` or `let (x, y) = …`, and `tail` is just that pattern again.
pub(super) fn defines_just(stmt: &Expr, tail: &Expr) -> bool {
    let repeats = |pattern: &Pattern, value: &Expr| match pattern {
        Pattern::Bind(local) => value.as_local() == Some(*local),
        _ => false,
    };
    match (&stmt.kind, &tail.kind) {
        (Kind::Let(Pattern::Tuple(path, parts)), Kind::Tuple) if path.is_empty() => {
            parts.len() == tail.args.len()
                && parts.iter().zip(&tail.args).all(|(a, b)| repeats(a, b))
        }
        (Kind::Let(pattern), _) => repeats(pattern, tail),
        _ => false,
    }
}
