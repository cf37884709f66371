use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

const STATIONS: usize = 64;

#[derive(Clone, Default)]
struct Station {
    waiting: VecDeque<i64>,
    served: i64,
    delay: i64,
}

struct Network {
    stations: Vec<Station>,
    events: BinaryHeap<Reverse<(i64, usize)>>,
    state: i64,
}

impl Network {
    fn draw(&mut self, bound: i64) -> i64 {
        self.state = self.state * 48271 % 2147483647;
        self.state % bound
    }

    fn schedule(&mut self, time: i64, id: usize) {
        let finish = self.draw(100) + 1 + time;
        self.events.push(Reverse((finish, id)));
    }

    fn arrive(&mut self, time: i64) {
        let id = self.draw(STATIONS as i64) as usize;
        self.stations[id].waiting.push_back(time);
        if self.stations[id].waiting.len() == 1 {
            self.schedule(time, id);
        }
    }

    fn depart(&mut self) {
        let Reverse((time, id)) = self.events.pop().unwrap();
        let station = &mut self.stations[id];
        let since = station.waiting.pop_front().unwrap();
        station.served += 1;
        station.delay += time - since;
        if !station.waiting.is_empty() {
            self.schedule(time, id);
        }
        self.arrive(time);
    }
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut net = Network { stations: vec![Station::default(); STATIONS], events: BinaryHeap::new(), state: 5 };
    for _ in 0..500 {
        net.arrive(0);
    }
    for _ in 0..n {
        net.depart();
    }
    println!("total delay {}", net.stations.iter().map(|s| s.delay).sum::<i64>());
    println!("busiest served {}", net.stations.iter().map(|s| s.served).max().unwrap());
}
