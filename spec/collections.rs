//! Keys whose values are lists of text, paths or tables.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::reader::items;
use super::{Key, Origin, Reader};
use crate::host::Result;

impl Reader<'_> {
    /// A list of text, which `--set` may give as `a,b,c`. One item needs no brackets.
    pub fn texts(&mut self, key: &Key) -> Result<Vec<String>> {
        let Some(entry) = self.entry(key) else { return Ok(Vec::new()) };
        let items = match (&entry.value, &entry.origin) {
            (text @ Value::String(_), Origin::Line { .. }) => vec![text.clone()],
            (value, _) => items(value),
        };
        let text = |item: &Value| item.as_str().filter(|text| !text.is_empty()).map(str::to_owned);
        let texts: Option<Vec<String>> = items.iter().map(text).collect();
        let texts = texts.ok_or_else(|| self.refuse_value(key))?;
        Ok(self.record(key, texts))
    }

    /// The folder that this key's paths start from.
    pub fn folder(&self, key: &Key) -> PathBuf {
        match self.entry(key).map(|entry| &entry.origin) {
            Some(Origin::Line { file, .. }) => file.parent().unwrap_or(file).to_owned(),
            _ => PathBuf::new(),
        }
    }

    /// A list of paths. Of an absolute one, only the last part is recorded.
    pub fn paths(&mut self, key: &Key) -> Result<Vec<PathBuf>> {
        let texts = self.texts(key)?;
        let shown = texts.iter().map(|text| without_machine_path(text));
        if self.has(key) {
            self.record(key, shown.collect::<Vec<_>>());
        }
        Ok(texts.iter().map(|text| self.folder(key).join(text.replace('\\', "/"))).collect())
    }

    /// One path, which must be given.
    pub fn path(&mut self, key: &Key) -> Result<PathBuf> {
        let text = self.text(key)?.filter(|text| !text.is_empty());
        let text = text.ok_or_else(|| self.refuse_value(key))?;
        self.record(key, without_machine_path(&text));
        Ok(self.folder(key).join(text.replace('\\', "/")))
    }

    /// A table, or a list of `NAME=value` and `NAME`, which stands for `NAME=1`.
    pub fn table(&mut self, key: &Key) -> Result<Table> {
        let Some(entry) = self.entry(key) else { return Ok(Table::new()) };
        let table = table(&entry.value).ok_or_else(|| self.refuse_value(key))?;
        let shown = table.iter().map(|(name, value)| match value {
            Value::String(text) => (name.clone(), without_machine_path(text).into()),
            value => (name.clone(), serde_json::to_value(value).unwrap_or_default()),
        });
        self.record(key, shown.collect::<serde_json::Map<_, _>>());
        Ok(table)
    }
}

pub(super) fn table(value: &Value) -> Option<Table> {
    let entry = |item: &Value| {
        let (name, text) = item.as_str()?.split_once('=').unwrap_or((item.as_str()?, "1"));
        Some((name.trim().to_owned(), text.trim().parse().unwrap_or_else(|_| text.trim().into())))
    };
    value.as_table().cloned().or_else(|| items(value).iter().map(entry).collect())
}

/// The output holds no absolute path, so that it is the same on every machine.
pub(super) fn without_machine_path(text: &str) -> String {
    let name = Path::new(text).file_name().filter(|_| Path::new(text).is_absolute());
    name.map_or(text.into(), |name| name.to_string_lossy()).into_owned()
}
