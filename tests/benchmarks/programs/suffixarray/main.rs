fn random_text(n: usize) -> Vec<u8> {
    let mut state: i64 = 3;
    (0..n)
        .map(|_| {
            state = state * 48271 % 2147483647;
            (state % 4 + 97) as u8
        })
        .collect()
}

fn suffix_array(text: &[u8]) -> (Vec<usize>, Vec<i64>) {
    let n = text.len();
    let mut order: Vec<usize> = (0..n).collect();
    let mut rank: Vec<i64> = text.iter().map(|&b| b as i64).collect();
    let mut span = 1;
    loop {
        let key = |i: usize| (rank[i], if i + span < n { rank[i + span] } else { -1 });
        order.sort_by_key(|&i| key(i));
        let mut fresh = vec![0; n];
        for pair in order.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            fresh[b] = fresh[a] + i64::from(key(a) != key(b));
        }
        rank = fresh;
        span *= 2;
        if rank[order[n - 1]] == n as i64 - 1 {
            return (order, rank);
        }
    }
}

fn common_prefixes(text: &[u8], order: &[usize], rank: &[i64]) -> Vec<usize> {
    let n = text.len();
    let mut lcp = vec![0; n];
    let mut h = 0;
    for i in 0..n {
        let r = rank[i] as usize;
        if r == 0 {
            h = 0;
            continue;
        }
        let j = order[r - 1];
        while i.max(j) + h < n && text[i + h] == text[j + h] {
            h += 1;
        }
        lcp[r] = h;
        h = h.saturating_sub(1);
    }
    lcp
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let text = random_text(n);
    let (order, rank) = suffix_array(&text);
    let lcp = common_prefixes(&text, &order, &rank);
    println!("longest repeat {}", lcp.iter().max().unwrap());
    println!("distinct substrings {}", n * (n + 1) / 2 - lcp.iter().sum::<usize>());
}
