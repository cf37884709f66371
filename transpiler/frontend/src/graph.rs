//! Questions about directed graphs whose nodes are indexes. None of them recurses.
//! It knows nothing of what the nodes stand for.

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

/// A number for each node. Two nodes have the same one if each leads to the other.
pub fn component_numbers(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers = vec![0; edges.len()];
    for (number, group) in components(edges).into_iter().enumerate() {
        group.into_iter().for_each(|node| numbers[node] = number);
    }
    numbers
}

/// For each node, a bound on the length of the paths from it that visit no node twice.
///
/// `length` gives that of one node's longest path from those of the others. A cycle's members are
/// taken to lie all in a row.
pub fn longest_paths(
    edges: &[Vec<usize>],
    length: impl Fn(usize, &[usize]) -> usize,
) -> Vec<usize> {
    let (mut known, none) = (vec![0; edges.len()], vec![0; edges.len()]);
    for group in components(edges) {
        let own: Vec<usize> = group.iter().map(|&node| length(node, &none)).collect();
        let beyond = group.iter().zip(&own).map(|(&node, own)| length(node, &known) - own).max();
        let total = own.into_iter().fold(beyond.unwrap_or(0), usize::saturating_add);
        group.into_iter().for_each(|node| known[node] = total);
    }
    known
}

/// The groups of nodes that all reach each other, each group after those that it reaches.
///
/// This is Tarjan's algorithm, with a list in place of recursion.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const GROUPED: usize = usize::MAX;
    // For a node in `open`: the lowest place there, from 1, that it is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        let mut next = Some(root).filter(|root| lowest[*root] == UNSEEN);
        loop {
            if let Some(node) = next.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, place, followed)) = path.last_mut() else { break };
            match edges[*node].get(*followed) {
                Some(&target) if lowest[target] == UNSEEN => next = Some(target),
                Some(&target) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    *followed += 1;
                }
                None => {
                    if lowest[*node] == *place {
                        let mut group = open.split_off(*place - 1);
                        group.iter().for_each(|member| lowest[*member] = GROUPED);
                        group.sort_unstable();
                        groups.push(group);
                    }
                    path.pop();
                }
            }
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    #[test]
    fn groups_cycles_and_puts_what_they_reach_first() {
        let edges = [vec![1], vec![2, 3], vec![1], vec![3], vec![0]];
        assert_eq!(super::components(&edges), [vec![3], vec![1, 2], vec![0], vec![4]]);
        assert_eq!(super::component_numbers(&edges), [2, 1, 1, 0, 3]);
        let nodes = |node: usize, known: &[usize]| 1 + known[edges[node][edges[node].len() - 1]];
        assert_eq!(super::longest_paths(&edges, nodes), [4, 3, 3, 1, 5]);
    }
}
