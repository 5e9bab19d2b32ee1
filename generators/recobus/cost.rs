//! What a bus costs: by our formulas, which follow Yosys, and by the papers'.

use super::{Recobus, Timing};
use crate::generators::Cost;
use crate::host::Report;

/// The paper's configuration interface.
const CONFIG_LUTS: u32 = 28;
/// The paper counts 4-input LUTs.
const K: u32 = 4;

/// In ns, under ISE, for slots one and two CLBs wide: the address to the first slots, the address
/// to each further group of slots, the select generator, a link, and the alignment multiplexer.
const DELAYS: [(&str, [f64; 5]); 6] = [
    ("spartan3_w1", [1.637, 0.335, 1.239, 1.563, 3.169]),
    ("spartan3_w2", [1.972, 0.670, 1.239, 1.535, 4.098]),
    ("virtex2_w1", [1.095, 0.486, 1.988, 0.986, 2.068]),
    ("virtex2_w2", [1.581, 0.972, 1.988, 1.053, 2.099]),
    ("virtex4_w1", [1.828, 0.374, 1.244, 0.658, 1.531]),
    ("virtex4_w2", [1.415, 0.748, 1.244, 0.691, 1.801]),
];

pub(super) fn ours(_bus: &Recobus) -> Cost {
    Cost::default()
}

/// Equations 1 to 7 of *Efficient Reconfigurable On-Chip Buses for FPGAs*.
pub(super) fn papers(bus: &Recobus) -> Report {
    let (signals, slots) = (bus.signals(), bus.slots);
    let writes: u32 = signals.writes.iter().map(|write| write.bits.width).sum();
    let reads: u32 = signals.reads.iter().map(|read| read.bits.width).sum();
    let selects: u32 = signals.selects.iter().map(|select| select.each.width).sum();
    let interrupts = match bus.interrupts {
        0 => 0,
        lines => slots + lines + lines.next_power_of_two().ilog2(),
    };
    let parts = [
        ("shared_writes", writes + writes.div_ceil(K)),
        ("dedicated_writes", slots * selects * (1 << (bus.select_bits - K))),
        ("shared_reads", 2 * reads + bus.lane(reads) * slots),
        ("dedicated_reads", bus.lane(bus.requests) * slots + interrupts),
        ("configuration", CONFIG_LUTS),
    ];
    let groups = f64::from(slots.div_ceil(bus.chains) - 1);
    let delay = |[first, further, select, link, align]: [f64; 5]| {
        let (forward, back) = (first + groups * further, align + groups * link);
        let ns = match bus.timing {
            Timing::Combinational => forward + select + back,
            _ => forward.max(back).max(forward.min(back) + select),
        };
        (ns * 1000.0).round() / 1000.0
    };
    let report = Report::default();
    report
        .clone()
        .with("paper_luts", parts.iter().map(|(_, luts)| luts).sum::<u32>())
        .with(
            "paper_luts_by_class",
            parts.iter().fold(report.clone(), |all, (name, luts)| all.with(name, luts)),
        )
        .with(
            "paper_delay_ns",
            DELAYS.iter().fold(report, |all, (name, times)| all.with(name, delay(*times))),
        )
}
