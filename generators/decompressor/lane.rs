//! A lane decodes the bits that it is shown, and says how many it took. Its ports are in
//! `templates/decompressor/lane_ports.vh`. Behind an aligner, one lane is a whole decoder.

use askama::Template;

use super::Ports;
use crate::generators::Rtl;
use crate::generators::parts::Aligner;
use crate::host::Result;

#[derive(Template)]
#[template(path = "decompressor/packed.v")]
struct Top {
    name: String,
    ports: Ports,
    aligner: Aligner,
    lane: String,
}

/// Adds the decoder of a packed stream. `add_lane` adds the lane, under the name that it is given.
pub(crate) fn behind_aligner(
    ports: Ports,
    aligner: Aligner,
    rtl: &mut Rtl,
    add_lane: impl FnOnce(&str, &mut Rtl) -> Result<()>,
) -> Result<()> {
    let lane = format!("{}__lane", rtl.name());
    aligner.add_to(rtl)?;
    add_lane(&lane, rtl)?;
    rtl.add(&Top { name: rtl.name(), ports, aligner, lane })
}
