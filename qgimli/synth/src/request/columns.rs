//! The columns that several reports have. New ones come last, for those who read CSV by position.

use qgimli_core::{Basis, Minimize, Parameters};

use crate::attack::Cost;
use crate::write::column::Format;
use crate::write::table_builder::TableBuilder;

impl<T> TableBuilder<'_, T> {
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

    pub(super) fn limit(&mut self, log2: impl Fn(&T) -> Option<f64>) {
        self.column("log2_maxdepth", true, log2).shown_as(Format::Limit).headed("maxdepth");
    }

    pub(super) fn cost(&mut self, of: impl Fn(&T) -> Cost) {
        self.power("log2_iterations", "iterations", |item| of(item).log2_iterations).minor();
        self.power("log2_machines", "machines", |item| of(item).log2_machines);
        self.power("log2_depth", "depth", |item| of(item).log2_depth).minor();
        self.power("log2_width", "width", |item| of(item).log2_width).minor();
        self.power("log2_gates", "gates", |item| of(item).log2_gates);
        self.power("log2_t_gates", "T gates", |item| of(item).log2_t_gates);
        self.power("log2_depth_width", "depth x width", |item| of(item).log2_depth_width);
    }

    /// For people, they stand with the rest of the cost.
    pub(super) fn more_cost(&mut self, of: impl Fn(&T) -> Cost) {
        let mut add = |key, heading, figure: fn(Cost) -> Option<f64>| {
            self.power(key, heading, |item| figure(of(item)));
            self.show_before("log2_depth_width");
        };
        add("log2_toffoli_depth", "Toffoli depth", |cost| cost.log2_toffoli_depth);
        add("log2_t_depth", "T-depth", |cost| cost.log2_t_depth);
        add("log2_measurement_depth", "measurement depth", |cost| cost.log2_measurement_depth);
        add("log2_gates_depth", "gates x depth", |cost| Some(cost.log2_gates + cost.log2_depth));
    }
}
