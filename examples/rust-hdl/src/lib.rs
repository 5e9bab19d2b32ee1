//! A rust-hdl design around two instances of a generated core.

use rust_hdl::prelude::*;

mod unpacker {
    include!(concat!(env!("OUT_DIR"), "/unpacker.rs"));
}

/// Unpacks a file that was compressed twice.
#[derive(LogicBlock, Default)]
pub struct Twice {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub data: Signal<In, Bits<16>>,
    pub valid: Signal<In, Bit>,
    pub last: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub word: Signal<Out, Bits<16>>,
    pub word_valid: Signal<Out, Bit>,
    pub failed: Signal<Out, Bit>,
    outer: unpacker::UnpackerCore,
    inner: unpacker::UnpackerCore,
}

impl Logic for Twice {
    #[hdl_gen]
    fn update(&mut self) {
        self.outer.clk.next = self.clock.val();
        self.outer.rst.next = self.reset.val();
        self.outer.s_axis_tdata.next = self.data.val();
        self.outer.s_axis_tvalid.next = self.valid.val();
        self.outer.s_axis_tlast.next = self.last.val();
        self.ready.next = self.outer.s_axis_tready.val();

        self.inner.clk.next = self.clock.val();
        self.inner.rst.next = self.reset.val();
        self.inner.s_axis_tdata.next = self.outer.m_axis_tdata.val();
        self.inner.s_axis_tvalid.next = self.outer.m_axis_tvalid.val();
        self.inner.s_axis_tlast.next = self.outer.m_axis_tlast.val();
        self.outer.m_axis_tready.next = self.inner.s_axis_tready.val();

        self.inner.m_axis_tready.next = true;
        self.word.next = self.inner.m_axis_tdata.val();
        self.word_valid.next = self.inner.m_axis_tvalid.val();
        self.failed.next = self.outer.error.val() | self.inner.error.val();
    }
}

#[test]
fn yosys_accepts_the_design() {
    let mut design = Twice::default();
    design.connect_all();
    let verilog = generate_verilog(&design);
    assert!(verilog.contains("module unpacker__decoder"));
    yosys_validate("recogen_example", &verilog).unwrap();
}
