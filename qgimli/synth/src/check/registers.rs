//! Where the input may be, if it is not on the first wires.

use qgimli_core::Wire;

/// Each choice of wires costs a run of the circuit.
const MOST_CHOICES: usize = 8;
/// Every order is tried for so many registers.
const MOST_SHUFFLED: usize = 6;
const MOST_REGISTERS: usize = 1_024;

#[derive(Clone)]
struct Register<'a> {
    name: &'a str,
    wires: Vec<Wire>,
}

/// Choices of whole registers with `bits` wires in all, and for each some orders of those wires.
pub(super) fn plausible_inputs(
    declared: &[(String, usize)],
    qubits: usize,
    bits: usize,
) -> Vec<Vec<Vec<Wire>>> {
    let mut wires = 0..=Wire::MAX;
    let registers: Vec<Register<'_>> = declared
        .iter()
        .take(MOST_REGISTERS)
        .map(|(name, size)| Register { name, wires: wires.by_ref().take(*size).collect() })
        .collect();
    let mut choices: Vec<Vec<usize>> = Vec::new();
    let mut offer = |choice: Vec<usize>| {
        let is_whole = choice.iter().map(|&n| registers[n].wires.len()).sum::<usize>() == bits;
        if is_whole && choices.len() < MOST_CHOICES && !choices.contains(&choice) {
            choices.push(choice);
        }
    };
    // Registers of one size, then all but a run of neighbours, then any few.
    let all = || 0..registers.len();
    all().for_each(|like| {
        offer(all().filter(|&n| registers[n].wires.len() == registers[like].wires.len()).collect())
    });
    for (first, end) in
        all().take(32).flat_map(|first| (first..=registers.len()).map(move |end| (first, end)))
    {
        offer((0..first).chain(end..registers.len()).collect());
    }
    (0..1_u32 << registers.len().min(12))
        .for_each(|set| offer(all().take(12).filter(|n| set >> n & 1 == 1).collect()));

    let mut plausible: Vec<_> = choices
        .iter()
        .map(|choice| orders(choice.iter().map(|&n| &registers[n]).collect()))
        .collect();
    if plausible.is_empty() {
        plausible.push(vec![(0..=Wire::MAX).take(qubits).skip(qubits - bits).collect()]);
    }
    plausible
}

fn orders<'a>(declared: Vec<&'a Register<'a>>) -> Vec<Vec<Wire>> {
    let mut orders = vec![declared.clone()];
    if declared.len() <= MOST_SHUFFLED {
        for place in 1..declared.len() {
            let swapped = |order: &Vec<&'a Register<'a>>, other| {
                let mut order = order.clone();
                order.swap(place, other);
                order
            };
            orders = orders
                .iter()
                .flat_map(|order| (0..=place).rev().map(|other| swapped(order, other)))
                .collect();
        }
    } else {
        // `s10` follows `s9`; and words may have been declared column by column.
        let mut by_name = declared.clone();
        by_name.sort_by_key(|register| {
            (
                register.name.trim_end_matches(|c: char| c.is_ascii_digit()),
                register.name.len(),
                register.name,
            )
        });
        let by_row = (0..3).flat_map(|row| declared.iter().skip(row).step_by(3).copied()).collect();
        orders.extend([by_name, by_row, declared.iter().rev().copied().collect()]);
    }
    orders
        .iter()
        .map(|order| order.iter().flat_map(|register| register.wires.clone()).collect())
        .collect()
}
