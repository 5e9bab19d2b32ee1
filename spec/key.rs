//! What a core says about each of its keys: one description serves checks and `recogen cores`.

use std::fmt;

/// One key of a spec.
#[derive(Debug)]
pub(crate) struct Key {
    pub name: &'static str,
    pub about: &'static str,
    pub allowed: Allowed,
    pub default: Fallback,
}

/// The values that a key takes. Bounds are inclusive.
#[derive(Debug)]
pub(crate) enum Allowed {
    Range(u32, u32),
    PowerOfTwo(u32, u32),
    OneOf(&'static [u32]),
    Choice(&'static [&'static str]),
    /// `true` or `false`, and `false` by default.
    Flag,
    /// Checked by the core; the text completes "must be ...".
    Described(&'static str),
}

/// What a key means when the spec leaves it out.
#[derive(Debug)]
pub(crate) enum Fallback {
    Number(u32),
    Word(&'static str),
    /// Worked out by the core; the text says how.
    Derived(&'static str),
}

impl Key {
    pub const fn range(
        name: &'static str,
        min: u32,
        max: u32,
        default: u32,
        about: &'static str,
    ) -> Self {
        Self { name, about, allowed: Allowed::Range(min, max), default: Fallback::Number(default) }
    }

    /// One of some words, the first by default.
    pub const fn choice(
        name: &'static str,
        words: &'static [&'static str],
        about: &'static str,
    ) -> Self {
        Self { name, about, allowed: Allowed::Choice(words), default: Fallback::Word(words[0]) }
    }
}

impl Allowed {
    pub(super) fn admits(&self, number: u32) -> bool {
        match *self {
            Self::Range(min, max) => (min..=max).contains(&number),
            Self::PowerOfTwo(min, max) => (min..=max).contains(&number) && number.is_power_of_two(),
            Self::OneOf(numbers) => numbers.contains(&number),
            Self::Choice(_) | Self::Flag | Self::Described(_) => false,
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range(min, max) => write!(f, "from {min} to {max}"),
            Self::PowerOfTwo(min, max) => write!(f, "a power of two from {min} to {max}"),
            Self::OneOf(numbers) => alternatives(f, numbers),
            Self::Choice(words) => alternatives(f, words),
            Self::Flag => f.write_str("true or false"),
            Self::Described(text) => f.write_str(text),
        }
    }
}

impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Word(text) | Self::Derived(text) => f.write_str(text),
        }
    }
}

fn alternatives(f: &mut fmt::Formatter<'_>, items: &[impl fmt::Display]) -> fmt::Result {
    items.iter().enumerate().try_for_each(|(index, item)| match index {
        0 => write!(f, "{item}"),
        _ if index + 1 == items.len() => write!(f, " or {item}"),
        _ => write!(f, ", {item}"),
    })
}
