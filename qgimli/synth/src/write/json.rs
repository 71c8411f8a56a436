//! JSON with its keys in a chosen order. serde_json's feature for that would reach the user's whole build.

use serde::{Serialize, Serializer};
use serde_json::Value;

/// Each object takes the order of the first list that has all its keys.
pub(crate) fn text(value: &Value, orders: &[Vec<String>]) -> String {
    serde_json::to_string_pretty(&Ordered { value, orders }).expect("a value is JSON") + "\n"
}

struct Ordered<'a> {
    value: &'a Value,
    orders: &'a [Vec<String>],
}

impl Serialize for Ordered<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let inner = |value| Ordered { value, orders: self.orders };
        match self.value {
            Value::Array(items) => out.collect_seq(items.iter().map(inner)),
            Value::Object(object) => {
                let has_all = |order: &&Vec<String>| object.keys().all(|key| order.contains(key));
                let order = self.orders.iter().find(has_all).expect("every object has an order");
                out.collect_map(order.iter().filter_map(|key| Some((key, inner(object.get(key)?)))))
            }
            plain => plain.serialize(out),
        }
    }
}
