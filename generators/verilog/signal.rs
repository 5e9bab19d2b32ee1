//! A named signal, for cores whose ports depend on their parameters.

use super::Bits;

#[derive(Debug, Clone)]
pub(crate) struct Signal {
    pub name: String,
    pub width: u32,
    pub is_output: bool,
    /// A comment above the port, if it opens a group.
    pub about: &'static str,
}

impl Signal {
    pub fn input(name: impl Into<String>, width: u32) -> Self {
        Self { name: name.into(), width, is_output: false, about: "" }
    }

    pub fn output(name: impl Into<String>, width: u32) -> Self {
        Self { is_output: true, ..Self::input(name, width) }
    }

    pub fn about(self, about: &'static str) -> Self {
        Self { about, ..self }
    }

    pub fn direction(&self) -> &'static str {
        if self.is_output { "output" } else { "input" }
    }

    pub fn bits(&self) -> Bits {
        Bits::new(self.width)
    }

    /// The range, unless it is one bit, and the name.
    pub fn declared(&self) -> String {
        format!("{}{}", self.bits().range(), self.name)
    }

    /// Some of its bits. All of them are just its name, since a scalar takes no index.
    pub fn part(&self, lsb: u32, width: u32) -> String {
        match width {
            _ if width == self.width => self.name.clone(),
            1 => format!("{}[{lsb}]", self.name),
            _ => format!("{}{}", self.name, Bits::at(lsb, width)),
        }
    }
}
