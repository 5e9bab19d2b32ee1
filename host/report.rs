//! Named results, shown as aligned lines or as JSON.

use std::fmt;

use serde::Serialize;
use serde_json::{Map, Value};

/// Named results in a fixed order. It prints as `name: value` lines and serializes as an object.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Report(Map<String, Value>);

impl Report {
    /// The result with this JSON name, if it is a number.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.0.get(name)?.as_f64()
    }

    /// Adds a result, or replaces it in place.
    pub(crate) fn with(mut self, name: &str, value: impl Serialize) -> Self {
        self.0.insert(name.to_owned(), serde_json::to_value(value).unwrap_or_default());
        self
    }

    /// Adds every field of a struct, a map or another report.
    pub(crate) fn with_all(mut self, fields: impl Serialize) -> Self {
        if let Ok(Value::Object(fields)) = serde_json::to_value(fields) {
            self.0.extend(fields);
        }
        self
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = self.0.keys().map(|name| name.chars().count() + 2).max().unwrap_or(0);
        let rows = self.0.iter().filter(|(_, value)| !value.is_null());
        let rows = rows.map(|(name, value)| {
            let text = match value.as_array().filter(|items| items.iter().all(Value::is_object)) {
                Some(records) => {
                    Vec::from_iter(records.iter().map(text)).join(&format!("\n{:column$}", ""))
                }
                None => text(value),
            };
            format!("{:column$}{text}", label(name))
        });
        f.write_str(&rows.collect::<Vec<_>>().join("\n"))
    }
}

fn label(name: &str) -> String {
    let word = |word| match word {
        "luts" => "LUTs",
        "ffs" => "FFs",
        "brams" => "BRAMs",
        "dsps" => "DSPs",
        "crc" => "CRC",
        "fmax" => "Fmax",
        "mhz" => "MHz",
        "idcode" => "IDCODE",
        word => word,
    };
    name.split('_').map(word).collect::<Vec<_>>().join(" ") + ":"
}

fn text(value: &Value) -> String {
    match value {
        Value::Bool(yes) => (if *yes { "yes" } else { "no" }).to_owned(),
        // Text from a file must not add lines or steer the terminal.
        Value::String(text) => text.replace(char::is_control, "\u{FFFD}"),
        Value::Number(number) if number.is_f64() => {
            format!("{:.3}", number.as_f64().unwrap_or_default())
        }
        Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(", "),
        Value::Object(fields) => {
            let fields = fields.iter().map(|(name, value)| format!("{name} {}", text(value)));
            fields.collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}
