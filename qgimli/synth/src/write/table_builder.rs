//! Turns typed items into rows, a column at a time.

use serde_json::Value;

use super::column::{Column, Format};
use super::report::Table;
use super::table::Row;

/// Programs get every column, and people those that are shown.
pub(crate) struct TableBuilder<'a, T> {
    items: &'a [T],
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    /// Places in `columns`.
    shown: Vec<usize>,
}

impl<'a, T> TableBuilder<'a, T> {
    pub fn new(items: &'a [T]) -> Self {
        Self { items, rows: vec![Row::new(); items.len()], columns: Vec::new(), shown: Vec::new() }
    }

    pub fn column<V: Into<Value>>(
        &mut self,
        key: &str,
        is_shown: bool,
        value: impl Fn(&T) -> V,
    ) -> &mut Column {
        for (row, item) in self.rows.iter_mut().zip(self.items) {
            row.insert(key.to_owned(), value(item).into());
        }
        self.shown.extend(is_shown.then_some(self.columns.len()));
        self.columns.push_mut(Column::new(key))
    }

    /// Shown unless every item has the value that a reader would assume.
    pub fn unless<V: Into<Value> + PartialEq>(
        &mut self,
        key: &str,
        assumed: V,
        value: impl Fn(&T) -> V,
    ) -> &mut Column {
        self.column(key, self.any(|item| value(item) != assumed), value)
    }

    /// A base-2 logarithm, shown as a power if any item has one.
    pub fn power<V: Into<Option<f64>>>(
        &mut self,
        key: &str,
        heading: &str,
        log2: impl Fn(&T) -> V,
    ) -> &mut Column {
        self.unless(key, None, |item| log2(item).into()).shown_as(Format::Power).headed(heading)
    }

    pub fn any(&self, test: impl Fn(&T) -> bool) -> bool {
        self.items.iter().any(test)
    }

    /// For people, moves the newest column, if it is shown, in front of another.
    pub fn show_before(&mut self, other: &str) {
        let is_shown = self.shown.last() == Some(&(self.columns.len() - 1));
        let place = self.shown.iter().position(|&column| self.columns[column].key == other);
        if let Some(place) = place
            && is_shown
        {
            self.shown[place..].rotate_right(1);
        }
    }

    pub fn table(&self) -> Table {
        self.table_of(&Vec::from_iter(
            self.shown.iter().map(|&column| &self.columns[column].key[..]),
        ))
    }

    pub fn table_of(&self, keys: &[&str]) -> Table {
        let column = |key: &&str| self.columns.iter().find(|column| column.key == *key).cloned();
        let columns = keys.iter().map(|key| column(key).expect("the table has this column"));
        Table::new(self.rows.clone(), columns.collect())
    }
}
