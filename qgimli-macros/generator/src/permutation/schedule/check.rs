//! Checks a schedule without trusting the scheduler's groups.

use super::node::{Action, Node};

/// Checks that `order` lists every node once, and that any two nodes whose order it changes
/// commute.
pub(super) fn only_commuting_moves(
    nodes: &[Node],
    tracks: usize,
    order: &[u32],
) -> Result<(), String> {
    let mut listed = vec![false; nodes.len()];
    // For each track and action: one more than the highest original position listed so far.
    let mut furthest = vec![[0; 3]; tracks];
    for &index in order {
        if listed.get(index as usize) != Some(&false) {
            return Err(format!("the schedule repeats or invents gate {index}"));
        }
        listed[index as usize] = true;
        let node = &nodes[index as usize];
        for (&track, &action) in node.tracks().iter().zip(&node.actions) {
            let furthest = &mut furthest[track as usize];
            for other in [Action::Reads, Action::Flips, Action::Other] {
                let passed = furthest[other as usize];
                if passed > index && !action.commutes_with(other) {
                    return Err(format!(
                        "the schedule moves gate {} ahead of gate {index}",
                        passed - 1
                    ));
                }
            }
            furthest[action as usize] = furthest[action as usize].max(index + 1);
        }
    }
    match listed.iter().position(|&listed| !listed) {
        Some(index) => Err(format!("the schedule drops gate {index}")),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use qgimli_core::Op;

    use super::*;

    fn check(ops: &[Op], order: &[u32]) -> Result<(), String> {
        let nodes: Vec<Node> = ops.iter().map(|&op| Node::of_op(op, 4)).collect();
        only_commuting_moves(&nodes, 5, order)
    }

    #[test]
    fn shared_controls_and_shared_targets_may_swap() {
        for pair in
            [[Op::Cx(0, 1), Op::Ccx(0, 2, 3)], [Op::X(1), Op::Cx(0, 1)], [Op::T(0), Op::Cx(0, 1)]]
        {
            assert_eq!(check(&pair, &[1, 0]), Ok(()), "{pair:?}");
        }
    }

    #[test]
    fn nothing_else_may_swap() {
        let measure = Op::Measure { wire: 0, bit: 0 };
        for pair in [
            [Op::Cx(0, 1), Op::Cx(1, 2)],
            [Op::Ccx(0, 1, 2), Op::X(0)],
            [Op::T(1), Op::Cx(0, 1)],
            [Op::H(0), Op::Cx(0, 1)],
            [Op::Swap(0, 1), Op::Swap(1, 2)],
            [measure, Op::CzIf { bit: 0, wires: [1, 2] }],
            [measure, Op::Reset(0)],
        ] {
            assert_eq!(check(&pair, &[0, 1]), Ok(()));
            assert!(check(&pair, &[1, 0]).is_err(), "{pair:?}");
        }
    }

    #[test]
    fn every_gate_is_listed_once() {
        for order in [&[0][..], &[0, 0], &[0, 1, 2]] {
            assert!(check(&[Op::X(0), Op::X(1)], order).is_err(), "{order:?}");
        }
    }
}
