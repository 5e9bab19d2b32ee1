//! The bus's short testbench: gives slot 0 an address, and reads the module there.

use crate::generators::recobus::{Bus, DATA_BITS, Port, Protocol, Recobus, Timing, register};
use crate::sim::Script;

const MODULE: u64 = 1;
const EMPTY: u64 = 2;
const WORDS: [u64; 2] = [0xA5C3_96E1, 0x5A3C_691E];

pub(super) fn write(core: &Recobus, script: &mut Script) {
    script.pulse("rst").expect_bit("slot_reset", 0, true).tick();
    match core.port {
        Port::Raw(raw) => {
            for bit in tables(core, raw.dedicated_writes) {
                script.set("config_data", bit.into()).pulse("config_shift");
            }
            script.pulse("config_lock");
            for word in WORDS.map(|word| lane(core, word, raw.shared_reads)) {
                script.set("slot_read", word).set("select_address", MODULE).tick().tick().tick();
                script.expect_bit("slot_select", 0, true).expect("read", word).tick();
                script.set("select_address", EMPTY).tick().tick().tick();
                script.expect("slot_select", 0).expect("read", 0).tick();
            }
        }
        Port::Bus(bus) => {
            let control =
                |offset| (((1 << core.select_bits) - 1) << bus.offset_bits) + u64::from(offset);
            for bit in tables(core, 1 + u32::from(core.requests > 0)) {
                let shift = if bit { register::SHIFT1 } else { register::SHIFT0 };
                transfer(core, bus, script, control(shift), Access::WriteOne);
            }
            if core.is_static() {
                transfer(core, bus, script, control(register::LOCK), Access::WriteOne);
            }
            script.set("slot_ack", 1);
            for word in WORDS.map(|word| lane(core, word, DATA_BITS)) {
                script.set("slot_read_data", word);
                transfer(core, bus, script, MODULE << bus.offset_bits, Access::Read(word));
            }
            transfer(core, bus, script, EMPTY << bus.offset_bits, Access::Refused);
        }
    }
}

/// The bits to shift in. Only the last table, that of the first select, names an address.
fn tables(core: &Recobus, selects: u32) -> impl Iterator<Item = bool> {
    let bits = u64::from(selects + u32::from(core.interrupts > 0)) << core.select_bits;
    (0..bits).rev().map(|bit| bit == MODULE)
}

/// What one slot can carry of a word.
fn lane(core: &Recobus, word: u64, bits: u32) -> u64 {
    word & ((1 << core.lane(bits).min(DATA_BITS)) - 1)
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    WriteOne,
    Read(u64),
    Refused,
}

fn transfer(core: &Recobus, bus: Bus, script: &mut Script, address: u64, access: Access) {
    let (writes, refused) = (access == Access::WriteOne, access == Access::Refused);
    if bus.protocol != Protocol::AxiLite {
        script.set("wb_adr_i", address).set("wb_we_i", writes.into()).set("wb_sel_i", 15);
        script.set("wb_dat_i", 1).set("wb_cyc_i", 1).set("wb_stb_i", 1);
        // With any other timing, a transfer stalls until its reply.
        if bus.protocol == Protocol::Wishbone && core.timing == Timing::Pipelined {
            script.expect("wb_stall_o", 0).wait().set("wb_stb_i", 0);
        }
        script.expect("wb_ack_o", (!refused).into()).expect("wb_err_o", refused.into());
        if let Access::Read(word) = access {
            script.expect("wb_dat_o", word);
        }
        script.wait().set("wb_cyc_i", 0).set("wb_stb_i", 0).tick();
    } else if writes {
        script.axi_write("s_axi", address, 1);
    } else {
        script.axi_read(
            "s_axi",
            address,
            if let Access::Read(word) = access { Some(word) } else { None },
        );
    }
}
