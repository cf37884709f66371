//! Questions about directed graphs, whose nodes are numbers. None of them recurses.

/// Flags the nodes that the roots lead to, themselves included.
pub fn reachable(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; edges.len()];
    let mut work: Vec<usize> = roots.into_iter().collect();
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            work.extend(&edges[node]);
        }
    }
    reached
}

/// A number for each node. Two nodes have the same one if each leads to the other.
pub fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    let mut numbers = vec![None; edges.len()];
    for root in finishing_order(edges).into_iter().rev() {
        let mut work = vec![root];
        while let Some(node) = work.pop() {
            if numbers[node].is_none() {
                numbers[node] = Some(root);
                work.extend(&reversed[node]);
            }
        }
    }
    numbers.into_iter().flatten().collect()
}

/// The nodes in the order in which a depth-first search leaves them.
pub fn finishing_order(edges: &[Vec<usize>]) -> Vec<usize> {
    let (mut seen, mut order) = (vec![false; edges.len()], Vec::new());
    let mut work: Vec<(usize, bool)> = (0..edges.len()).rev().map(|node| (node, false)).collect();
    while let Some((node, is_finished)) = work.pop() {
        if is_finished {
            order.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            work.push((node, true));
            work.extend(edges[node].iter().map(|&next| (next, false)));
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_nodes_of_a_cycle_share_a_number() {
        let numbers = components(&[vec![1], vec![2], vec![1, 3], vec![], vec![0]]);
        assert_eq!(numbers[1], numbers[2]);
        let mut distinct = numbers;
        distinct.sort();
        distinct.dedup();
        assert_eq!(distinct.len(), 4);
    }
}
