// Symbolic differentiation of random expressions, with simplification.
1000003 ::prime const
(--) { Num(i64) Var Add(Expr Expr) Mul(Expr Expr) } ::Expr union

(Expr Expr -- Expr) {
    Pair {
        Pair(Num(a) Num(b)) => { a b + prime % Expr::Num }
        Pair(Num(0) e) | Pair(e Num(0)) => { e }
        Pair(a b) => { a b Expr::Add }
    } match
} ::plus fn

(Expr Expr -- Expr) {
    Pair {
        Pair(Num(a) Num(b)) => { a b * prime % Expr::Num }
        Pair(Num(0) _) | Pair(_ Num(0)) => { 0 Expr::Num }
        Pair(Num(1) e) | Pair(e Num(1)) => { e }
        Pair(a b) => { a b Expr::Mul }
    } match
} ::multiply fn

(Expr -- Expr) {
    {
        Num(_) => { 0 Expr::Num }
        Var => { 1 Expr::Num }
        Add(a b) => { a derive b derive plus }
        Mul(a b) => { a derive b multiply a b derive multiply plus }
    } match
} ::derive fn

(Expr i64 -- i64) { { x } let
    {
        Num(n) => { n }
        Var => { x }
        Add(a b) => { a x value b x value + prime % }
        Mul(a b) => { a x value b x value * prime % }
    } match
} ::value fn

(i64 i64 -- i64 Expr) { { levels } let
    48271 * 2147483647 % dup { r } let
    levels 0 == {
        r 2 % 0 == { Expr::Var } { r 7 % Expr::Num } if
    } {
        levels 1 - generate { a } let
        levels 1 - generate { b } let
        r 2 % 0 == { a b plus } { a b multiply } if
    } if
} ::generate fn

args 0 at parse:i64 { n } let
11 0 1 n { { state total i } let
    state 6 generate derive derive derive i value total + prime %
} for
"checksum " swap concat print drop
