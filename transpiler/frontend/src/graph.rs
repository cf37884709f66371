//! Cycles in a graph whose nodes are indexes.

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
    }
}
