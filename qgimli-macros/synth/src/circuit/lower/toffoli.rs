//! X, CX and Toffoli: the gates as they are.

use super::Facts;
use crate::permutation::design::Order;

pub(super) const FACTS: Facts = Facts {
    order: |_| Order::Toffoli,
    order_in_oracle: Order::Toffoli,
    lower: |circuit, _, _| Ok(circuit.steps.iter().map(|step| step.op()).collect()),
};
