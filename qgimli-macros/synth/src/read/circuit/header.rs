//! What our exports say about themselves. Another tool may have changed the gates since.

use qgimli_core::export::{End, Kind, Role};
use qgimli_core::{Basis, Parameters, Wire};

use super::{Checked, is_space};
use crate::circuit::compose::{About, Ends};
use crate::read::wires::wire_list;
use crate::text::quoted;
use crate::{Arguments, Program};

#[derive(Default)]
pub(super) struct Header {
    pub about: About,
    pub basis: Option<Basis>,
    pub qubits: usize,
    /// By [`End`]: the wires of the bits, the clean wires and the dirty ones.
    pub bits: [Vec<Wire>; 2],
    pub clean: [Vec<Wire>; 2],
    pub dirty: [Vec<Wire>; 2],
}

impl Header {
    /// From the comments that begin with `mark`.
    pub fn of_comments(text: &str, mark: &str) -> Option<Checked<Self>> {
        let mut comments = comments(text, mark);
        comments
            .by_ref()
            .take(100)
            .flatten()
            .find(|line| line.contains("ircuit written by qgimli"))?;
        Some(Self::of_fields(
            comments.map_while(|line| line).take(100).filter_map(|line| line.split_once(':')),
        ))
    }

    fn of_fields<'a>(fields: impl Iterator<Item = (&'a str, &'a str)>) -> Checked<Self> {
        let (mut header, mut labels) = (Self::default(), Vec::new());
        for (key, value) in fields.map(|(key, value)| (key, value.trim())) {
            let wires = || if value == "none" { Ok(Vec::new()) } else { wire_list(value) };
            match key.split_once(" wires ").unwrap_or((key, "")) {
                ("circuit", _) => header.about.kind = named("circuit", value, Kind::from_name)?,
                ("basis", _) => header.basis = Some(named("basis", value, Basis::from_name)?),
                ("parameters", _) => header.about.parameters = Some(parameters(arguments(value))?),
                ("qubits", _) => header.qubits = named("qubits", value, |text| text.parse().ok())?,
                ("bit order", _) => header.about.bit_order.push(value.to_owned()),
                ("labels", _) => labels = wires()?,
                (role, when @ ("before" | "after")) => {
                    let lists = match named("role", role, Role::from_name)? {
                        Role::Clean => &mut header.clean,
                        Role::Dirty => &mut header.dirty,
                        _ => &mut header.bits,
                    };
                    lists[usize::from(when == "after")] = wires()?;
                }
                _ => {}
            }
        }
        header.bits[usize::from(!header.about.is_inverse())] = labels;
        Ok(header)
    }

    /// The variant is kept even where the wires no longer fit.
    pub fn describe(self, program: &mut Program) -> Checked<()> {
        let placement = std::mem::take(&mut program.about.placement);
        program.about = About { bit_order: Vec::new(), placement, ..self.about };
        program.basis = self.basis;
        let (qubits, placement) = (program.qubits(), &program.about.placement);
        // A device may have more qubits than the circuit that was routed onto it.
        if self.qubits > qubits || self.qubits < qubits && placement.moved.is_none() {
            return Err(format!("it names {} qubits and the circuit has {qubits}", self.qubits));
        }
        // These lines are written again, into comments and JSON strings.
        let is_plain = |c: char| c.is_ascii_alphanumeric() || " ()[],*+=".contains(c);
        if let Some(line) = self.about.bit_order.iter().find(|line| !line.chars().all(is_plain)) {
            return Err(format!("qgimli does not write the line {}", quoted(line)));
        }
        let roles = |end: End| {
            let mut roles = vec![None; qubits];
            for (lists, role) in
                [(&self.bits, Role::State), (&self.clean, Role::Clean), (&self.dirty, Role::Dirty)]
            {
                for &wire in &lists[end as usize] {
                    let free = roles.get_mut(wire as usize).filter(|role| role.is_none());
                    *free.ok_or_else(|| {
                        format!("it names wire {wire} twice, or the circuit lacks it")
                    })? = Some(role);
                }
            }
            let mut placed = vec![Role::Clean; qubits];
            for (wire, role) in (0..=Wire::MAX).zip(roles) {
                let unnamed =
                    if usize::from(wire) < self.qubits { Role::State } else { Role::Clean };
                placed[placement.at(end, wire) as usize] = role.unwrap_or(unnamed);
            }
            Checked::Ok(placed)
        };
        let (before, after) = (roles(End::Input)?, roles(End::Output)?);
        let [inputs, outputs] = [End::Input, End::Output].map(|end| {
            self.bits[end as usize].iter().map(|&wire| placement.at(end, wire)).collect()
        });
        program.ends = Ends { inputs, outputs, before, after, flag: false };
        program.about.bit_order = self.about.bit_order;
        Ok(())
    }
}

/// One entry per line that is not empty: its text, if it is a comment.
fn comments<'a>(text: &'a str, mark: &str) -> impl Iterator<Item = Option<&'a str>> {
    let lines = text.split(['\n', '\r']).map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty()).map(move |line| Some(line.strip_prefix(mark)?.trim()))
}

/// The lines `// i` and `// o`, in which MQT and our Python package say where a tool has put each
/// wire before and after the gates. Unless both list every wire once, they are mere comments.
pub(super) fn moved_wires(text: &str, qubits: usize) -> Option<[Vec<Wire>; 2]> {
    let list = |letter: &str| {
        let line =
            comments(text, "//").take(100).flatten().find_map(|line| line.strip_prefix(letter))?;
        let wires = wire_list(line).ok()?;
        let mut sorted = wires.clone();
        sorted.sort_unstable();
        sorted.into_iter().map(usize::from).eq(0..qubits).then_some(wires)
    };
    Some([list("i ")?, list("o ")?])
}

pub(super) fn named<T>(what: &str, text: &str, find: impl Fn(&str) -> Option<T>) -> Checked<T> {
    find(text).ok_or_else(|| format!("its {what} {} is unknown", quoted(text)))
}

pub(super) fn parameters<'a>(
    mut given: impl Iterator<Item = (&'a str, String)>,
) -> Checked<Parameters> {
    let arguments = given.try_fold(Arguments::new(), |all, (name, value)| all.with(name, value));
    arguments.and_then(|arguments| arguments.resolve()).map_err(|error| error.to_string())
}

/// Splits `a = 1, b = (2, 3)`.
fn arguments(text: &str) -> impl Iterator<Item = (&str, String)> {
    let mut is_inside = false;
    let separates = move |c: char| {
        is_inside = c == '(' || is_inside && c != ')';
        c == ',' && !is_inside
    };
    let pairs = text.split(separates).map(|item| item.split_once('=').unwrap_or((item, "")));
    pairs.map(|(name, value)| (name.trim(), value.to_owned()))
}
