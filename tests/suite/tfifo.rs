//! The `tfifo` core.

use crate::prover::Proof;
use crate::support::{core, spec, verify};
use crate::verilog::{lint, snapshot};

/// Between them, these take every branch of the template.
const CORES: &[&str] =
    &["tfifo", "tfifo side=write width=1 depth=4", "tfifo side=both width=70 depth=32 target=xc2v"];

#[test]
fn it_matches_its_model_at_a_word_a_clock() {
    for line in CORES {
        let report = verify(line, None);
        assert_eq!(report.number("words_per_clock"), Some(1.0), "{line}");
        for reached in ["words_read", "rollbacks", "cycles_full"] {
            assert!(report.number(reached) > Some(100.0), "{line}: {report}");
        }
    }
}

#[test]
fn it_equals_a_list_for_all_time() {
    for (side, defines, right, wrong) in [
        // Overwrites what was read and not committed.
        ("read", "READS", "(read_mark ^", "(read_at ^"),
        // Shows what was written and not committed.
        ("write", "WRITES", "!= write_mark", "!= write_at"),
        // Leaves this cycle's word out of a commit.
        ("both", "READS WRITES", "read_mark <= read_next", "read_mark <= read_at"),
    ] {
        let line = format!("tfifo width=1 depth=4 side={side}");
        Proof::new(&line, "tfifo.sv", &format!("DEPTH=4 {defines}"))
            .holds()
            .fails_with(right, wrong);
    }
}

#[test]
fn lint_is_clean() {
    CORES.iter().chain(&["tfifo width=1024 depth=65536"]).for_each(|line| lint(line));
}

#[test]
fn it_reads_as_before() {
    snapshot("tfifo", "tfifo side=both");
}

#[test]
fn lut_ram_is_refused_where_there_is_none() {
    let error = recogen::Core::new(&spec("tfifo storage=lut target=ice40")).unwrap_err();
    assert!(error.to_string().contains("ice40 has no LUT RAM"), "{error}");
}

#[test]
fn synthesis_keeps_the_budget_and_meets_the_formula() {
    for (line, budget, brams) in
        [("tfifo target=xc7", 36, 1), ("tfifo side=both depth=16 target=xc2v", 100, 0)]
    {
        let (counted, formula) =
            (core(line).estimate().unwrap(), core(line).estimate_fast().unwrap());
        assert!(counted.luts <= budget && counted.brams == brams, "{line}: {counted}");
        assert!(counted.luts.abs_diff(formula.luts) * 10 <= counted.luts, "{line}: {formula}");
        assert_eq!((formula.ffs, formula.brams), (counted.ffs, counted.brams), "{line}");
    }
}
