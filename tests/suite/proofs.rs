//! Formal proofs of the bus and its parts. Each must fail on a broken core.

use crate::prover::Proof;

const SELECTS: [(&str, u32); 3] =
    [("select", 4), ("select target=xc7 all_addresses=true", 4), ("select target=xc2v", 5)];

fn selects(property: &str) -> impl Iterator<Item = Proof> {
    SELECTS.into_iter().map(move |(line, bits)| {
        let line = format!("{line} address_bits={bits}");
        Proof::new(&line, "select.sv", &format!("{property} BITS={bits}"))
    })
}

#[test]
fn an_armed_generator_selects_nothing() {
    selects("ARMED").for_each(|proof| proof.holds().fails_with("hit && !armed", "hit"));
}

#[test]
fn a_locked_generators_table_never_changes() {
    for proof in selects("LOCKED") {
        proof.holds().fails_with("config_shift && armed", "config_shift");
    }
}

#[test]
fn a_glitch_free_chain_ignores_one_erased_tile() {
    Proof::new("read-chain slots=6 chains=2 width=4 glitch_free=true", "read_chain.sv", "")
        .edit("assign chain_out = ", "assign chain_out = !select && &data ? {WIDTH{1'b1}} : ")
        .holds()
        .fails_with("& bypass_in", "");
}

fn buses(timing: &str, defines: &str) -> [Proof; 2] {
    let size = "slots=3 chains=2 interrupts=0 offset_bits=6 timeout=3";
    ["static", "in-slot"].map(|placement| {
        let line = format!("recobus {size} placement={placement} timing={timing}");
        Proof::new(&line, "recobus.sv", defines)
    })
}

#[test]
fn an_unselected_or_armed_slot_cannot_affect_a_reply() {
    for (timing, right, wrong) in [
        ("combinational", "armed ? 1'd0 : select_hit", "select_hit"),
        ("pipelined", "(data & {WIDTH{select}})", "data"),
    ] {
        for proof in buses(timing, "ISOLATED") {
            proof.powered_up_as_zero().holds().fails_with(right, wrong);
        }
    }
}

#[test]
fn a_locked_slots_table_never_changes() {
    for proof in buses("pipelined", "LOCKED LATENCY=1") {
        proof.holds().fails_with("config_shift && armed", "config_shift");
    }
}

#[test]
fn every_access_ends() {
    for (timing, bound) in [("combinational", 2), ("pipelined", 3), ("registered", 5)] {
        for proof in buses(timing, &format!("ENDS BOUND={bound}")) {
            proof.holds().fails_with("busy && !wb_ack &&", "1'b0 &&");
        }
    }
}
