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
