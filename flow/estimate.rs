//! A core's cost, from Yosys or from its formulas.

use std::fmt;

use serde::Serialize;

use super::Core;
use super::design::in_folders;
use crate::generators::{Baseline, Cost};
use crate::host::{Report, Result};
use crate::synth::{self, Counts, Routed};

/// What a core occupies on its target. The `generic` target is counted on `xc7`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// LUT sites: logic, shift registers and distributed RAM.
    pub luts: u32,
    /// Flip-flops.
    pub ffs: u32,
    /// Block RAMs of 18 Kb; on iCE40, of 4 Kb.
    pub brams: u32,
    /// The family, the cells and how they were counted.
    #[serde(flatten)]
    pub details: Report,
}

impl Core {
    /// Synthesizes the core with Yosys and counts its cells. Results are cached.
    pub fn estimate(&self) -> Result<Estimate> {
        let sources = self.sources()?;
        let Counts { luts, ffs, brams, dsps, logic_depth, cells, tool, recipe } =
            synth::count(&sources, &self.name, self.counted_on())?;
        let details = Report::default().with("dsps", dsps).with("logic_depth", logic_depth);
        let details = details
            .with("family", self.counted_on())
            .with("cells", cells)
            .with("method", tool)
            .with("recipe", recipe);
        let mut details = details.with_all(self.family.figures());
        if let Some(Baseline { sources, top, role }) = self.family.baseline()? {
            let other = synth::count_users(&sources, top, self.counted_on())?;
            let other = Cost { luts: other.luts, ffs: other.ffs, brams: other.brams };
            details = details.with_all(role.compare(Cost { luts, ffs, brams }, other));
        }
        Ok(Estimate { luts, ffs, brams, details })
    }

    /// The same, with `fmax_mhz` from nextpnr on `ice40` and `ecp5`. No other target can be routed.
    pub fn estimate_routed(&self) -> Result<Estimate> {
        let Some(router) = synth::router(self.counted_on())? else { return self.estimate() };
        let estimate = self.estimate()?;
        let rtl = self.rtl()?;
        let ports = rtl.ports();
        let sources = in_folders(&rtl.into_files(), &["rtl"]);
        let Routed { mhz, seeds_mhz, tool, device } =
            synth::route(&router, &sources, &self.name, &ports, self.family.clock())?;
        let details = estimate.details.with("fmax_mhz", mhz).with("seeds_mhz", seeds_mhz);
        Ok(Estimate { details: details.with("router", tool).with("device", device), ..estimate })
    }

    /// Works the cost out from formulas, with no external tool.
    pub fn estimate_fast(&self) -> Result<Estimate> {
        let Cost { luts, ffs, brams } = self.family.cost()?;
        let mut details =
            Report::default().with("family", self.counted_on()).with("method", "formulas");
        if let Some(Baseline { role, .. }) = self.family.baseline()? {
            details = details.with_all(role.compare_by_formula(Cost { luts, ffs, brams }));
        }
        let details = details.with_all(self.family.figures());
        Ok(Estimate { luts, ffs, brams, details })
    }

    pub(crate) fn counted_on(&self) -> &'static str {
        self.target.counted_on().into()
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Report::default().with_all(self).fmt(f)
    }
}
