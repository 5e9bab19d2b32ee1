//! A design that a core's cost is compared with.

use super::Cost;
use crate::host::{Report, Source};

/// The LUTs that hold as many bits as a block RAM.
const LUTS_A_BLOCK: u32 = 18 * 1024 / 64;

pub(crate) struct Baseline {
    pub sources: Vec<Source>,
    pub top: &'static str,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// The core adds to it, and the core's formulas give only the addition.
    Original,
    /// The core is to replace it. This is its cost by formula.
    Plain(Cost),
}

impl Role {
    pub fn compare(self, own: Cost, other: Cost) -> Report {
        let sizes = [
            ("luts", own.luts, other.luts),
            ("ffs", own.ffs, other.ffs),
            ("brams", own.brams, other.brams),
        ];
        let sizes = sizes.into_iter();
        if let Self::Original = self {
            return sizes.fold(Report::default(), |report, (name, now, before)| {
                let report = report.with(&format!("original_{name}"), before);
                report.with(&format!("extra_{name}"), i64::from(now) - i64::from(before))
            });
        }
        let [own_area, plain_area] = [own, other].map(|it| it.luts + LUTS_A_BLOCK * it.brams);
        let report = sizes.fold(Report::default(), |report, (name, _, plain)| {
            report.with(&format!("plain_{name}"), plain)
        });
        report.with("cheaper", if plain_area <= own_area { "the plain ROM" } else { "this core" })
    }

    pub fn compare_by_formula(self, own: Cost) -> Report {
        match self {
            Self::Original => Report::default()
                .with("covers", "only what is added to the design")
                .with("extra_luts", own.luts)
                .with("extra_ffs", own.ffs),
            Self::Plain(plain) => self.compare(own, plain),
        }
    }
}
