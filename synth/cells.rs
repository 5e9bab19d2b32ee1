//! What each type of cell occupies on the chip.

use super::family::Family;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cost {
    Luts(u32),
    FlipFlop,
    /// In halves of a block, because Spartan-6 splits one in two.
    HalfBrams(u32),
    Dsp,
    /// Carry logic, buffers and hard blocks, which none of the totals cover.
    Other,
}

/// Returns `None` for logic or memory of unknown size, which must not pass as free.
pub(super) fn cost(family: Family, cell: &str) -> Option<Cost> {
    let known = match family {
        Family::Xilinx { lut_bits, .. } => xilinx(cell, lut_bits),
        Family::Ice40 => ice40(cell),
        Family::Ecp5 => ecp5(cell),
    };
    let marks = ["RAM", "ROM", "LUT", "SRL", "DPR", "SPR", "FIFO", "$"];
    // A three-state driver at a port belongs to the I/O block, which the recipes leave out.
    let is_other = cell == "$_TBUF_" || !marks.iter().any(|mark| cell.contains(mark));
    known.or(is_other.then_some(Cost::Other))
}

fn xilinx(cell: &str, lut_bits: u32) -> Option<Cost> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| cell.starts_with(prefix));
    Some(match cell {
        "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" | "LUT6_2" => Cost::Luts(1),
        "INV" | "CFGLUT5" => Cost::Luts(1),
        "RAM32M" | "RAM64M" => Cost::Luts(4),
        "RAM32M16" | "RAM64M8" | "RAM32X16DR8" | "RAM64X8SW" => Cost::Luts(8),
        "RAMB8BWER" => Cost::HalfBrams(1),
        _ if starts(&["SRL"]) => Cost::Luts(1),
        _ if starts(&["FD", "LD"]) => Cost::FlipFlop,
        _ if starts(&["RAMB16", "RAMB18", "FIFO16", "FIFO18"]) => Cost::HalfBrams(2),
        _ if starts(&["RAMB32", "RAMB36", "FIFO36"]) => Cost::HalfBrams(4),
        _ if starts(&["DSP48", "MULT18X18"]) => Cost::Dsp,
        _ => Cost::Luts(distributed_ram(cell, lut_bits)?),
    })
}

/// The LUTs in a cell named like `RAM128X1D`: depth, width, and single or dual port.
fn distributed_ram(cell: &str, lut_bits: u32) -> Option<u32> {
    let shape = cell.strip_prefix("RAM").or(cell.strip_prefix("ROM"))?;
    let (depth, rest) = shape.trim_end_matches("_1").split_once('X')?;
    let (width, ports) = match rest.strip_suffix('D') {
        Some(width) => (width, 2),
        None => (rest.trim_end_matches('S'), 1),
    };
    let (depth, width) = (depth.parse::<u16>().ok()?, width.parse::<u8>().ok()?);
    Some(u32::from(depth).div_ceil(lut_bits) * u32::from(width) * ports)
}

fn ice40(cell: &str) -> Option<Cost> {
    match cell {
        "SB_LUT4" => Some(Cost::Luts(1)),
        "SB_MAC16" => Some(Cost::Dsp),
        _ if cell.starts_with("SB_DFF") => Some(Cost::FlipFlop),
        _ if cell.starts_with("SB_RAM40_4K") => Some(Cost::HalfBrams(2)),
        _ => None,
    }
}

fn ecp5(cell: &str) -> Option<Cost> {
    match cell {
        "LUT4" | "INV" => Some(Cost::Luts(1)),
        "CCU2C" => Some(Cost::Luts(2)),
        // Four LUTs hold the bits, and the write port takes two more.
        "TRELLIS_DPR16X4" | "DPR16X4C" => Some(Cost::Luts(6)),
        "TRELLIS_FF" => Some(Cost::FlipFlop),
        "DP16KD" | "PDPW16KD" => Some(Cost::HalfBrams(2)),
        "MULT18X18D" => Some(Cost::Dsp),
        _ => None,
    }
}
