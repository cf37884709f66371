use std::collections::HashMap;

struct Rng {
    state: u64,
}

impl Rng {
    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }
}

#[derive(PartialEq)]
enum Json {
    Null,
    Flag(bool),
    Num(i64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

const VOCABULARY: [&str; 8] = ["id", "name", "tags", "price", "owner", "items", "created", "status"];

fn word(rng: &mut Rng) -> &'static str {
    VOCABULARY[rng.below(8) as usize]
}

fn generate(rng: &mut Rng, level: u32) -> Json {
    match rng.below(if level == 0 { 4 } else { 8 }) {
        0 => Json::Null,
        1 => Json::Flag(rng.below(2) == 1),
        2 => Json::Num(rng.below(100000)),
        3 => Json::Text(format!("{}{}", word(rng), rng.below(1000))),
        4 | 5 => Json::List((0..rng.below(7)).map(|_| generate(rng, level - 1)).collect()),
        _ => Json::Object((0..rng.below(7)).map(|_| (word(rng).to_string(), generate(rng, level - 1))).collect()),
    }
}

fn render(json: &Json) -> String {
    match json {
        Json::Null => "null".to_string(),
        Json::Flag(b) => b.to_string(),
        Json::Num(n) => n.to_string(),
        Json::Text(s) => format!("\"{s}\""),
        Json::List(items) => format!("[{}]", items.iter().map(render).collect::<Vec<_>>().join(",")),
        Json::Object(fields) => {
            let parts: Vec<String> = fields.iter().map(|(key, value)| format!("\"{key}\":{}", render(value))).collect();
            format!("{{{}}}", parts.join(","))
        }
    }
}

struct Parser {
    text: Vec<char>,
    pos: usize,
}

impl Parser {
    fn peek(&self) -> char {
        self.text.get(self.pos).copied().unwrap_or('\0')
    }

    fn read_string(&mut self) -> String {
        self.pos += 1;
        let mut s = String::new();
        while self.peek() != '"' {
            s.push(self.peek());
            self.pos += 1;
        }
        self.pos += 1;
        s
    }

    fn read_value(&mut self) -> Json {
        match self.peek() {
            'n' => {
                self.pos += 4;
                Json::Null
            }
            't' => {
                self.pos += 4;
                Json::Flag(true)
            }
            'f' => {
                self.pos += 5;
                Json::Flag(false)
            }
            '"' => Json::Text(self.read_string()),
            '0'..='9' => {
                let mut n = 0;
                while let Some(digit) = self.peek().to_digit(10) {
                    n = n * 10 + digit as i64;
                    self.pos += 1;
                }
                Json::Num(n)
            }
            '[' => {
                self.pos += 1;
                let mut items = Vec::new();
                while self.peek() != ']' {
                    items.push(self.read_value());
                    if self.peek() == ',' {
                        self.pos += 1;
                    }
                }
                self.pos += 1;
                Json::List(items)
            }
            '{' => {
                self.pos += 1;
                let mut fields = Vec::new();
                while self.peek() != '}' {
                    let key = self.read_string();
                    self.pos += 1;
                    fields.push((key, self.read_value()));
                    if self.peek() == ',' {
                        self.pos += 1;
                    }
                }
                self.pos += 1;
                Json::Object(fields)
            }
            _ => panic!("unexpected character"),
        }
    }
}

#[derive(Default)]
struct Stats {
    nodes: i64,
    total: i64,
    names: HashMap<String, i64>,
}

fn visit(stats: &mut Stats, json: &Json) {
    stats.nodes += 1;
    match json {
        Json::Num(n) => stats.total += n,
        Json::List(items) => items.iter().for_each(|item| visit(stats, item)),
        Json::Object(fields) => {
            for (key, value) in fields {
                *stats.names.entry(key.clone()).or_insert(0) += 1;
                visit(stats, value);
            }
        }
        _ => {}
    }
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 17 };
    let mut stats = Stats::default();
    let mut size = 0;
    for _ in 0..n {
        let document = generate(&mut rng, 5);
        let text = render(&document);
        let parsed = Parser { text: text.chars().collect(), pos: 0 }.read_value();
        assert!(parsed == document, "the round trip failed");
        size += text.len();
        visit(&mut stats, &parsed);
    }
    let prices = stats.names.get("price").unwrap_or(&0);
    println!("chars {size} nodes {} total {} prices {prices}", stats.nodes, stats.total);
}
