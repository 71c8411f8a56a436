//! A finished circuit in one basis: what is counted, simulated and exported.

use std::borrow::Cow;
use std::fmt;

use qgimli_core::export::{self, End, ExportError, Facts, Format, Kind, Listing, Role, Status};
use qgimli_core::{Basis, Op, Parameters, Resources, Wire};

use crate::circuit::about::About;
use crate::circuit::declared::Declared;
use crate::circuit::interface::Interface;
use crate::permutation::count::count;

/// A circuit in one basis, from [`Circuit::lower`](crate::Circuit::lower) or from a file.
///
/// ```
/// use qgimli_synth::{Arguments, Basis, Circuit, Format};
///
/// let parameters = Arguments::new().with("design", "compact")?.resolve()?;
/// let program = Circuit::gimli(&parameters, Basis::Measured)?.lower(Basis::Measured)?;
/// assert_eq!(program.resources().t, 34_560);
///
/// let mut qasm = String::new();
/// program.export(Format::Qasm3, &mut qasm)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) ops: Vec<Op>,
    pub(crate) interface: Interface,
    pub(crate) about: About,
    pub(crate) basis: Option<Basis>,
    /// If it was read: what it says of itself, and how far that is from proved.
    pub(crate) file: Option<(Declared, Option<Status>)>,
    pub(crate) tested_results: Vec<u32>,
    /// Reversible gates with the same function, if no simulator can follow the operations.
    pub(crate) stand_in: Option<Vec<Op>>,
}

impl Program {
    pub(crate) fn new(
        ops: Vec<Op>,
        interface: Interface,
        about: About,
        basis: Option<Basis>,
    ) -> Self {
        Self {
            ops,
            interface,
            about,
            basis,
            file: None,
            tested_results: Vec::new(),
            stand_in: None,
        }
    }

    /// A circuit whose wires and variant are as `declared`.
    pub(crate) fn declaring(ops: Vec<Op>, qubits: usize, declared: Declared) -> Self {
        let header = declared.header.as_ref();
        let mut about = About {
            kind: header.and_then(|header| header.kind).unwrap_or(Kind::Custom),
            parameters: header.and_then(|header| header.variant.clone().ok()?),
            ..About::default()
        };
        if let (Kind::Permutation, Some(variant)) = (about.kind, about.parameters) {
            about = About::of_permutation(variant);
        }
        let status = declared.status(if about.is_inverse() { End::Input } else { End::Output });
        let program = Self::new(ops, declared.interface(qubits), about, None);
        Self { file: Some((declared, Some(status))), ..program }
    }

    pub(crate) fn declared(&self) -> Cow<'_, Declared> {
        match &self.file {
            Some((declared, _)) => Cow::Borrowed(declared),
            None => Cow::Owned(Declared::of_built(&self.interface, &self.about)),
        }
    }

    /// `None` if qgimli has built the circuit or proved its labels.
    #[doc(hidden)]
    pub fn status(&self) -> Option<Status> {
        self.file.as_ref()?.1
    }

    /// False if its header has lost the line that says what it computes.
    #[doc(hidden)]
    pub fn names_kind(&self) -> bool {
        let header = self.file.as_ref().and_then(|(declared, _)| declared.header.as_ref());
        self.kind() != Kind::Custom || header.is_none_or(|header| header.kind.is_some())
    }

    /// For an oracle, the lines of its header that say what it searches and compares.
    #[doc(hidden)]
    pub fn oracle_lines(&self) -> Option<&[String]> {
        self.about.marks.as_ref().map(|_| &self.about.bit_order[..])
    }

    /// Where another tool has put each wire at one end, if it has moved any.
    #[doc(hidden)]
    pub fn layout(&self, end: End) -> Option<&[Wire]> {
        let layout = &self.file.as_ref()?.0.layout;
        (!layout.is_plain()).then(|| &layout.0[end as usize][..])
    }

    /// In a file, a result bit may be tested too. These are the result bits that the first feedback
    /// bits also are, in rising order.
    pub fn tested_results(&self) -> &[u32] {
        &self.tested_results
    }

    /// The operations, in order.
    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    /// What the circuit computes.
    pub fn kind(&self) -> Kind {
        self.about.kind
    }

    /// The gate set, unless the circuit was read from a file that names none.
    pub fn basis(&self) -> Option<Basis> {
        self.basis
    }

    /// The variant of the permutation, if that is known.
    pub fn parameters(&self) -> Option<&Parameters> {
        self.about.parameters.as_ref()
    }

    /// The bits that relabelling has moved: [`Self::outputs`], or [`Self::inputs`] for an inverse.
    pub fn labels(&self) -> &[Wire] {
        if self.about.is_inverse() { self.inputs() } else { self.outputs() }
    }

    /// The number of wires.
    pub fn qubits(&self) -> usize {
        self.interface.qubits()
    }

    /// The wire of each input bit.
    pub fn inputs(&self) -> &[Wire] {
        &self.interface.inputs
    }

    /// The wire of each output bit.
    pub fn outputs(&self) -> &[Wire] {
        &self.interface.outputs
    }

    /// Whether each wire is state, clean or dirty at one end.
    pub fn roles(&self, end: End) -> Vec<Role> {
        self.interface.roles(end)
    }

    /// The counts and depths of [`Self::ops`].
    pub fn resources(&self) -> Resources {
        count(self.qubits(), self.ops.iter().copied())
    }

    /// The same operations backwards, if all are unitary.
    pub(crate) fn adjoint(&self) -> Option<Self> {
        let ops = self.ops.iter().rev().map(|op| op.inverse()).collect::<Option<_>>()?;
        let mut undone =
            Self::declaring(ops, self.qubits(), self.declared().into_owned().reversed());
        undone.basis = self.basis.filter(|_| undone.kind() != Kind::Custom);
        // An oracle undoes itself.
        if let Some(marks) = &self.about.marks {
            (undone.about.marks, undone.about.bit_order) =
                (Some(marks.clone()), self.about.bit_order.clone());
        }
        Some(undone)
    }

    /// Writes the circuit as text.
    ///
    /// # Errors
    ///
    /// If the format cannot express it, in which case nothing is written, or if `out` fails.
    pub fn export(&self, format: Format, out: &mut dyn fmt::Write) -> Result<(), ExportError> {
        let roles = [End::Input, End::Output].map(|end| self.roles(end));
        let bit_order = self.about.bit_order.iter().map(String::as_str).collect();
        export::write(&Exported { program: self, bit_order, roles }, format, out)
    }
}

struct Exported<'a> {
    program: &'a Program,
    bit_order: Vec<&'a str>,
    roles: [Vec<Role>; 2],
}

impl Listing for Exported<'_> {
    fn facts(&self) -> Facts<'_> {
        let program = self.program;
        Facts {
            kind: program.names_kind().then_some(program.kind()),
            bit_order: &self.bit_order,
            parameters: program.parameters(),
            basis: program.basis,
            qubits: program.qubits(),
            tested_results: &program.tested_results,
            status: program.status(),
            layout: [End::Input, End::Output].map(|end| program.layout(end)),
        }
    }

    fn bits(&self, end: End) -> impl Iterator<Item = Wire> {
        self.program.interface.bits(end).iter().copied()
    }

    fn role(&self, end: End, wire: Wire) -> Role {
        self.roles[end as usize][wire as usize]
    }

    fn ops(&self) -> impl Iterator<Item = Op> {
        self.program.ops.iter().copied()
    }
}
