//! Turns typed items into rows, a column at a time.

use serde_json::Value;

use super::report::Table;
use super::table::Row;

/// Programs get every column, and people those that are shown.
pub(crate) struct Sheet<'a, T> {
    items: &'a [T],
    pub rows: Vec<Row>,
    shown: Vec<String>,
}

impl<'a, T> Sheet<'a, T> {
    pub fn new(items: &'a [T]) -> Self {
        Self { items, rows: vec![Row::new(); items.len()], shown: Vec::new() }
    }

    pub fn column<V: Into<Value>>(&mut self, key: &str, is_shown: bool, value: impl Fn(&T) -> V) {
        for (row, item) in self.rows.iter_mut().zip(self.items) {
            row.insert(key.to_owned(), value(item).into());
        }
        self.shown.extend(is_shown.then(|| key.to_owned()));
    }

    /// Shown unless every item has the value that a reader would assume.
    pub fn unless<V: Into<Value> + PartialEq>(
        &mut self,
        key: &str,
        assumed: V,
        value: impl Fn(&T) -> V,
    ) {
        self.column(key, self.any(|item| value(item) != assumed), value);
    }

    pub fn any(&self, test: impl Fn(&T) -> bool) -> bool {
        self.items.iter().any(test)
    }

    /// For people, moves the newest column, if it is shown, in front of another.
    pub fn show_before(&mut self, other: &str) {
        let is_shown = self.rows[0].keys().next_back() == self.shown.last();
        if let Some(place) = self.shown.iter().position(|key| key == other).filter(|_| is_shown) {
            self.shown[place..].rotate_right(1);
        }
    }

    pub fn table(&self) -> Table {
        Table {
            heading: None,
            rows: self.rows.clone(),
            columns: self.shown.clone(),
            as_list: false,
            is_detail: false,
        }
    }
}
