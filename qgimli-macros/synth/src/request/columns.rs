//! The columns that several reports have. New ones come last, for those who read CSV by position.

use qgimli_core::{Basis, Minimize, Parameters};

use crate::attack::Cost;
use crate::write::sheet::Sheet;

impl<T> Sheet<'_, T> {
    pub(super) fn variant(&mut self, of: impl Fn(&T) -> (Parameters, Basis)) {
        let p = |item: &T| of(item).0;
        self.column("design", true, |item| p(item).design().name());
        self.unless("block", None, |item| p(item).block());
        self.column("basis", true, |item| of(item).1.name());
        self.unless("rounds", 24, |item| p(item).rounds());
        self.column("start", self.any(|item| p(item).start() != p(item).rounds()), |item| {
            p(item).start()
        });
        self.unless("word", 32, |item| p(item).word());
        self.unless("rotations", "24,9".to_owned(), |item| {
            format!("{},{}", p(item).rotations().0, p(item).rotations().1)
        });
        self.unless("constant", "0x9e377900".to_owned(), |item| {
            format!("{:#x}", p(item).constant())
        });
        self.unless("inverse", false, |item| p(item).inverse());
        self.unless("swaps", false, |item| p(item).swaps());
    }

    /// For people, it stands with the rest of the variant.
    pub(super) fn minimize(&mut self, of: impl Fn(&T) -> Parameters) {
        self.unless("minimize", Minimize::Gates.name(), |item| of(item).minimize().name());
        self.show_before("basis");
    }

    pub(super) fn cost(&mut self, of: impl Fn(&T) -> Cost) {
        self.column("log2_iterations", true, |item| of(item).log2_iterations);
        self.column("log2_machines", true, |item| of(item).log2_machines);
        self.column("log2_depth", true, |item| of(item).log2_depth);
        self.column("log2_width", true, |item| of(item).log2_width);
        self.column("log2_gates", true, |item| of(item).log2_gates);
        self.unless("log2_t_gates", None, |item| of(item).log2_t_gates);
        self.column("log2_depth_width", true, |item| of(item).log2_depth_width);
    }
}
