//! Verilog expressions, with no knowledge of where their operands come from.

use crate::generators::checkpoint::netlist::{Bit, Shape};

/// An expression whose operands all have the width that its operator needs, so that it means the
/// same wherever it stands.
#[derive(Clone)]
pub(super) struct Text {
    pub text: String,
    binding: Binding,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    Primary,
    Unary,
    Binary(&'static str),
    Conditional,
}

impl Text {
    pub fn primary(text: String) -> Self {
        Self { text, binding: Binding::Primary }
    }

    pub fn unary(symbol: &str, operand: Self) -> Self {
        if symbol.is_empty() {
            return operand;
        }
        let text = format!("{symbol}{}", operand.bracketed_unless(Binding::Primary));
        Self { text, binding: Binding::Unary }
    }

    pub fn binary(left: Self, symbol: &'static str, right: Self) -> Self {
        let binding = Binding::Binary(symbol);
        let is_associative = matches!(symbol, "&&" | "||" | "&" | "|" | "^");
        let side = |operand: Self| match operand.binding {
            Binding::Unary if operand.text.starts_with(['!', '~']) => operand.text,
            _ => operand.bracketed_unless(if is_associative { binding } else { Binding::Primary }),
        };
        Self { text: format!("{} {symbol} {}", side(left), side(right)), binding }
    }

    pub fn conditional(select: Self, chosen: Self, otherwise: Self) -> Self {
        let side = |operand: Self| match operand.binding {
            Binding::Conditional => format!("({})", operand.text),
            _ => operand.text,
        };
        let text = format!("{} ? {} : {}", side(select), side(chosen), otherwise.text);
        Self { text, binding: Binding::Conditional }
    }

    pub fn signed(self) -> Self {
        Self::primary(format!("$signed({})", self.text))
    }

    /// The parts side by side, the least significant first.
    pub fn joined(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let parts = parts.into_iter().rev().map(|part| match part.binding {
            Binding::Primary | Binding::Unary => part.text,
            _ => format!("({})", part.text),
        });
        Self::primary(format!("{{{}}}", parts.collect::<Vec<_>>().join(", ")))
    }

    pub fn repeated(self, times: usize) -> Self {
        Self::primary(format!("{{{times}{{{}}}}}", self.text))
    }

    /// Bits that are all known or all unknown.
    pub fn constant(bits: &[Bit]) -> Self {
        let one = |bit: &Bit| u32::from(*bit == Bit::Constant(true));
        let digit = |bits: &[Bit]| bits.iter().rfold(0, |high, bit| high << 1 | one(bit));
        Self::primary(match bits {
            [Bit::Constant(value)] => format!("1'b{}", u8::from(*value)),
            [Bit::Constant(_), ..] => {
                let digits =
                    bits.chunks(4).rev().flat_map(|bits| char::from_digit(digit(bits), 16));
                format!("{}'h{}", bits.len(), digits.collect::<String>())
            }
            _ => format!("{}'bx", bits.len()),
        })
    }

    fn bracketed_unless(self, allowed: Binding) -> String {
        let is_safe = self.binding == Binding::Primary || self.binding == allowed;
        if is_safe { self.text } else { format!("({})", self.text) }
    }
}

/// What stands between `wire` or `reg` and the name.
pub(crate) fn range(shape: Shape, width: usize) -> String {
    let sign = if shape.signed { "signed " } else { "" };
    if width == 1 && shape.lowest == 0 {
        return sign.to_owned();
    }
    format!("{sign}[{}:{}] ", shape.index(width - 1, width), shape.index(0, width))
}

/// What follows the name of a vector of `width` bits to select `count` of them from `lsb` up.
pub(crate) fn select(shape: Shape, width: usize, lsb: usize, count: usize) -> String {
    match count {
        _ if count == width => String::new(),
        1 => format!("[{}]", shape.index(lsb, width)),
        _ => format!("[{}:{}]", shape.index(lsb + count - 1, width), shape.index(lsb, width)),
    }
}

/// Breaks long lines of code at their spaces.
pub(super) fn wrap(text: &str) -> String {
    const COLUMNS: usize = 100;
    let mut wrapped = String::with_capacity(text.len());
    for line in text.lines() {
        let code = line.trim_start();
        let indent = line.len() - code.len();
        let is_comment = code.starts_with('/');
        let mut column = indent;
        wrapped += &line[..indent];
        // An escaped name keeps its closing space, and what follows stays with it.
        let mut words = code.split_inclusive(' ').peekable();
        while let Some(word) = words.next() {
            let mut word = word.to_owned();
            while let Some(more) =
                words.next_if(|it| it.starts_with([' ', ',', ';', '[', ')', '}']))
            {
                word += more;
            }
            if !is_comment && column + word.len() > COLUMNS && column > indent + 24 {
                column = indent + 4;
                wrapped += &format!("\n{:column$}", "");
            }
            column += word.len();
            wrapped += &word;
        }
        wrapped.push('\n');
    }
    wrapped
}
