//! The overhead by the formulas of Koch, Haubelt and Teich (2007), which count 4-input LUTs.

use super::{Checkpoint, Interface, Method};
use crate::generators::Cost;
use crate::generators::parts::AxiLite;

impl Checkpoint {
    /// The paper leaves memories out, so each adds a switch for its address and its data.
    pub(super) fn overhead(&self) -> Cost {
        let map = &self.layout.map;
        let mut cost = paper(self.method, self.layout.flops.len() as u32, map.width as u32);
        for memory in self.layout.memories.iter().map(|&index| &self.netlist.memories[index]) {
            cost.luts += 2 * (memory.width + memory.address_bits()) as u32;
            let registers = (memory.data_registers().count() * memory.width) as u32;
            cost = cost + Cost { luts: registers, ffs: registers, brams: 0 };
        }
        if self.interface == Interface::AxiLite {
            cost = cost + AxiLite { address_bits: self.address_bits() }.cost(self.target);
        }
        cost
    }
}

fn paper(method: Method, flops: u32, width: u32) -> Cost {
    let words = flops.div_ceil(width);
    let log2 = |number: u32| number.next_power_of_two().ilog2();
    let (luts, ffs) = match method {
        Method::Scan => (flops + 2 * width, log2(flops) + log2(words) + width),
        Method::Shadow => (2 * flops + width, flops + width),
        Method::Mapped => {
            let levels = log2(words).div_ceil(3);
            let decoder = words + (0..levels).map(|level| 8_u32.pow(level)).sum::<u32>();
            let reading =
                flops.div_ceil(2) + width * words.div_ceil(2).saturating_sub(1).div_ceil(3);
            (decoder + reading + flops, 0)
        }
    };
    Cost { luts, ffs, brams: 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formulas_give_the_papers_own_figures() {
        assert_eq!(paper(Method::Scan, 862, 32).ffs, 47);
        let shadow = paper(Method::Shadow, 862, 32);
        assert_eq!((shadow.luts, shadow.ffs), (1756, 894));
        for (flops, printed) in [(563, 967), (360, 625)] {
            assert!(paper(Method::Mapped, flops, 32).luts.abs_diff(printed) <= 2, "{flops}");
        }
    }
}
