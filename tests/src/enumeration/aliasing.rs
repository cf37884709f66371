//! Functions that fetch, change and store two parts of one container, which may be the same part.
//!
//! The six steps come in every order, and a read of an old or a new value comes at every point.

use super::{Case, Family, NAME, choose, named, styles};

/// In its code, `$c` is the container, `$k` the key and `$p` the part.
struct Container {
    name: &'static str,
    ty: &'static str,
    sample: &'static str,
    part: &'static Part,
    fetch: &'static str,
    store: &'static str,
    /// What it shows in place of itself.
    contents: &'static str,
    /// The keys of the two paths, if the code must name them.
    keys: Option<[&'static str; 2]>,
}

struct Part {
    ty: &'static str,
    /// One that can't fail, and one that can.
    changes: [&'static str; 2],
    /// Gives an `i64` that each change changes.
    measure: &'static str,
}

const ROW: Part = Part { ty: "Array<i64>", changes: ["7 push", "1 80 put"], measure: "sum" };
const NUMBER: Part = Part { ty: "i64", changes: ["7 +", "100 swap /"], measure: "" };
const POINT: Part =
    Part { ty: "Point", changes: ["7 ::x set", "100 over ::y get / ::y set"], measure: "weight" };

const ROWS: Container = Container {
    name: "rows",
    ty: "Array<Array<i64>>",
    sample: "[[1 2] [3 4 5] [6]]",
    part: &ROW,
    fetch: "$c $k at",
    store: "$c $k $p put",
    contents: "",
    keys: None,
};

const FIELDS: Container = Container {
    name: "fields",
    ty: "Twins",
    sample: "[1 2] [3 4 5] 6 Twins",
    fetch: "$c $k get",
    store: "$c $p $k set",
    keys: Some(["::left", "::right"]),
    ..ROWS
};

const CONTAINERS: [Container; 9] = [
    ROWS,
    FIELDS,
    Container { name: "field", keys: Some(["::left"; 2]), ..FIELDS },
    Container { name: "numbers", ty: "Array<i64>", sample: "[2 3 0]", part: &NUMBER, ..ROWS },
    Container {
        name: "points",
        ty: "Array<Point>",
        sample: "[1 2 Point 3 4 Point 5 0 Point]",
        part: &POINT,
        ..ROWS
    },
    Container {
        name: "map",
        ty: "HashMap<i64 Array<i64>>",
        sample: "HashMap 0 [1 2] insert 1 [3 4 5] insert 2 [6] insert",
        fetch: "$c $k lookup { Some(found) => { found } None => { [9 9] } } match",
        store: "$c $k $p insert",
        ..ROWS
    },
    Container {
        name: "grid",
        ty: "Grid",
        sample: "[[1 2] [3 4 5] [6]] \"grid\" Grid",
        fetch: "$c ::rows get $k at",
        store: "$c $c ::rows get $k $p put ::rows set",
        ..ROWS
    },
    Container {
        name: "structs",
        ty: "Array<Twins>",
        sample: "[[1 2] [] 0 Twins [3 4 5] [] 0 Twins [6] [] 0 Twins]",
        fetch: "$c $k at ::left get",
        store: "$c $k $c $k at $p ::left set put",
        ..ROWS
    },
    Container {
        name: "cells",
        ty: "Array<ptr<Array<i64>>>",
        sample: "[[1 2] alloc [3 4 5] alloc [6] alloc]",
        fetch: "$c $k at deref",
        store: "$p $c $k at store $c",
        contents: "{ deref } map",
        ..ROWS
    },
];

const TYPES: &str = "(Array<i64> Array<i64> i64 --) { left: right: count: } ::Twins struct
(Array<Array<i64>> String --) { rows: title: } ::Grid struct
(i64 i64 --) { x: y: } ::Point struct
(Point -- i64) { dup ::x get 100 * swap ::y get + } ::weight fn
";

/// The keys of the last call. 2 leads to a part that can't be changed in both ways, and 5 and 6 to none.
const LAST_KEYS: [&str; 4] = ["0 5", "5 0", "5 6", "2 5"];

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Fetch(usize),
    Change(usize),
    Store(usize),
    Read(Read),
}

#[derive(Clone, Copy, PartialEq)]
enum Read {
    /// The second path's part, in the container as it is now.
    Present,
    /// The same, in the container as it came in.
    Original,
    /// The first path's part as it was fetched.
    Fetched,
}

/// What is around the steps.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Plain,
    LiteralKeys,
    Accessors,
    Loop,
    /// The loop may end before the last store.
    Break,
    /// The first store depends on the keys.
    Branch,
}

const SETTINGS: [Setting; 6] = {
    use Setting::*;
    [Plain, LiteralKeys, Accessors, Loop, Break, Branch]
};

pub fn family(style_count: usize) -> Family {
    let mut prelude = TYPES.to_owned();
    let (mut cases, orders) = (Vec::new(), orders());
    for container in &CONTAINERS {
        prelude += &container.definitions();
        for order in &orders {
            let all = SETTINGS.len() * LAST_KEYS.len() * 8;
            let styles = styles(cases.len() / style_count.min(all), style_count, all);
            cases.extend(styles.map(|style| Writer::new(container, style).case(order)));
        }
    }
    Family { name: "aliasing", prelude, cases }
}

/// The first path starts, as the other orders are the mirror images of these.
fn orders() -> Vec<Vec<Step>> {
    let mut orders = Vec::new();
    for turns in (0..64_u32).filter(|turns| turns.count_ones() == 3 && turns % 2 == 0) {
        let mut paths =
            [0, 1].map(|it| [Step::Fetch(it), Step::Change(it), Step::Store(it)].into_iter());
        let order: Vec<Step> =
            (0..6).filter_map(|it| paths[(turns >> it) as usize & 1].next()).collect();
        for read in [Read::Present, Read::Original, Read::Fetched] {
            // Before the first change, all reads are alike.
            let with_read = |at| [&order[..at], &[Step::Read(read)], &order[at..]].concat();
            orders.extend((if read == Read::Present { 1 } else { 2 }..=6).map(with_read));
        }
        orders.push(order);
    }
    orders
}

impl Container {
    fn definitions(&self) -> String {
        let Container { name, ty, sample, contents, part: Part { ty: part, .. }, .. } = self;
        let mut text = format!(
            "(-- {ty}) {{ {sample} }} ::{name}_sample fn\n({ty} --) {{ {contents} print }} ::{name}_show fn\n"
        );
        for path in 0..2 {
            let key = self.keys.map_or("k", |keys| keys[path]);
            let [fetch, store] = [self.fetch, self.store]
                .map(|code| named("", "k", &named("", "c", &fill(code, "c", key, "p"))));
            let store = named("", "p", &store);
            text += &format!("({ty} i64 -- {part}) {{ {fetch} }} ::{name}_fetch{path} fn\n");
            text += &format!("({ty} i64 {part} -- {ty}) {{ {store} }} ::{name}_store{path} fn\n");
        }
        text
    }
}

fn fill(code: &str, container: &str, key: &str, part: &str) -> String {
    code.replace("$c", container).replace("$k", key).replace("$p", part)
}

/// Writes the steps with a name for each value. `c` is the container as it is now.
struct Writer<'a> {
    container: &'a Container,
    setting: Setting,
    last_keys: &'static str,
    changes: [&'static str; 2],
    /// Whether a read is printed where it stands, or only at the end.
    prints_at_once: bool,
}

impl<'a> Writer<'a> {
    fn new(container: &'a Container, mut style: usize) -> Self {
        Writer {
            container,
            setting: choose(&mut style, &SETTINGS),
            prints_at_once: choose(&mut style, &[false, true]),
            changes: [(); 2].map(|()| choose(&mut style, &container.part.changes)),
            last_keys: choose(&mut style, &LAST_KEYS),
        }
    }

    fn case(&self, order: &[Step]) -> Case {
        let Container { name, ty, .. } = self.container;
        let mut body = named("", "original", &named("original", "c", &self.steps(order, false)));
        if matches!(self.setting, Setting::Loop | Setting::Break) {
            body = format!("0 1 {{ {} }} for", named("", "pass", &body));
        }
        let keys = format!("[0 0 Pair 0 1 Pair 1 0 Pair {} Pair]", self.last_keys);
        let call = format!("{name}_sample dup i j {NAME} {name}_show {name}_show");
        Case {
            function: format!("({ty} i64 i64 -- {ty}) {{ {} }}", named("Pair", "Pair(i j)", &body)),
            calls: format!("{keys} {{ {{ Pair(i j) => {{ {call} }} }} match }} each"),
            expected: None,
        }
    }

    /// `code` is the container's way to fetch or to store.
    fn access(&self, verb: &str, code: &str, container: &str, path: usize, part: &str) -> String {
        let Container { name, keys, .. } = self.container;
        let variable = ["i", "j"][path];
        let key = match (keys, self.setting) {
            (_, Setting::Accessors) => {
                return format!("{container} {variable} {part} {name}_{verb}{path}");
            }
            (Some(keys), _) => keys[path],
            (None, Setting::LiteralKeys) => {
                ["0", if self.prints_at_once { "0" } else { "1" }][path]
            }
            (None, _) => variable,
        };
        fill(code, container, key, part)
    }

    fn steps(&self, order: &[Step], has_read: bool) -> String {
        let Some((&step, rest)) = order.split_first() else {
            return if has_read { "seen print c" } else { "c" }.into();
        };
        let fetch = |from: &str, path| self.access("fetch", self.container.fetch, from, path, "");
        let (value, name) = match step {
            Step::Fetch(path) => (fetch("c", path), format!("old{path}")),
            Step::Change(path) => {
                (format!("old{path} {}", self.changes[path]), format!("new{path}"))
            }
            Step::Store(path) => {
                let store =
                    self.access("store", self.container.store, "c", path, &format!("new{path}"));
                let is_last = !rest.iter().any(|step| matches!(step, Step::Store(_)));
                let code = match self.setting {
                    Setting::Break if is_last => format!("pass j > {{ c break }} {{ }} if {store}"),
                    Setting::Branch if !is_last => format!("i j <= {{ {store} }} {{ c }} if"),
                    _ => store,
                };
                (code, "c".into())
            }
            Step::Read(read) => {
                let part = match read {
                    Read::Present => fetch("c", 1),
                    Read::Original => fetch("original", 1),
                    Read::Fetched => "old0".into(),
                };
                let value = format!("{part} {}", self.container.part.measure);
                if self.prints_at_once {
                    return format!("{value} print {}", self.steps(rest, false));
                }
                return named(&value, "seen", &self.steps(rest, true));
            }
        };
        named(&value, &name, &self.steps(rest, has_read))
    }
}
