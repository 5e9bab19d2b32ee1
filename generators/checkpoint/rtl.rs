//! The top module: the transformed design, the checkpoint logic and its port.

use askama::Template;

use super::emit::{self, Declaration};
use super::transform::transform;
use super::{Checkpoint, Interface, Method};
use crate::generators::parts::AxiLite;
use crate::generators::verilog::Signal;
use crate::generators::{Rtl, identifier};
use crate::host::Result;

#[derive(Template)]
#[template(path = "checkpoint/top.v")]
struct Top<'a> {
    name: String,
    top: &'a str,
    clock: String,
    own_ports: Vec<Declaration>,
    ports: Vec<Signal>,
    body: String,
    mapped: bool,
    /// Whether the unit has streams that a bus reaches through registers.
    bridged: bool,
    /// The unit's stream signals.
    stream: Vec<Signal>,
    wishbone: Vec<Signal>,
    /// Empty unless the port is AXI4-Lite.
    axi: Vec<Signal>,
    links: Vec<Signal>,
}

impl Checkpoint {
    pub(super) fn add_modules(&self, rtl: &mut Rtl) -> Result<()> {
        let (own_ports, body) = emit::write(transform(self), &self.netlist)?;
        let address_bits = self.address_bits();
        let (stream, wishbone) = (self.stream_signals(), wishbone(address_bits));
        let axi = if self.interface == Interface::AxiLite { axi(address_bits) } else { Vec::new() };
        let outer = match self.interface {
            Interface::Stream => &stream,
            Interface::Wishbone => &wishbone,
            Interface::AxiLite => &axi,
        };
        let common = [
            Signal::input("rst", 1).about("Synchronous reset of the checkpoint logic alone"),
            Signal::output("run", 1).about("High in the cycles at whose end the design advances"),
            Signal::output("busy", 1)
                .about("High from the edge that takes a request until it is done"),
            Signal::output("error", 1)
                .about("The last restore was given a foreign, short or long image"),
        ];
        let prefixed =
            |port: &Signal| Signal { name: format!("ckpt_{}", port.name), ..port.clone() };
        let ports = common.iter().chain(outer).map(prefixed).collect();
        let mapped = self.method == Method::Mapped;
        rtl.add(&Top {
            name: rtl.name(),
            top: &self.original.top,
            clock: identifier(&self.netlist.ports[self.netlist.clock].wire.name),
            own_ports,
            ports,
            body,
            mapped,
            bridged: !mapped && self.interface != Interface::Stream,
            stream,
            wishbone,
            axi,
            links: self.links(),
        })?;
        if self.interface == Interface::AxiLite {
            AxiLite { address_bits }.add_to(rtl)?;
        }
        self.add_unit(rtl)
    }

    fn stream_signals(&self) -> Vec<Signal> {
        let width = self.layout.map.width as u32;
        let mut signals = vec![
            Signal::input("save", 1).about("One-cycle requests, taken while ckpt_busy is low"),
            Signal::input("restore", 1),
        ];
        signals.extend(self.swap.then(|| Signal::input("swap", 1)));
        signals.extend([
            Signal::output("m_axis_tdata", width).about("The saved image"),
            Signal::output("m_axis_tvalid", 1),
            Signal::input("m_axis_tready", 1),
            Signal::output("m_axis_tlast", 1),
            Signal::input("s_axis_tdata", width).about("The image to restore"),
            Signal::input("s_axis_tvalid", 1),
            Signal::output("s_axis_tready", 1),
            Signal::input("s_axis_tlast", 1),
        ]);
        signals
    }
}

fn wishbone(address_bits: u32) -> Vec<Signal> {
    vec![
        Signal::input("wb_cyc_i", 1)
            .about("Wishbone B4, classic or pipelined, with byte addresses"),
        Signal::input("wb_stb_i", 1),
        Signal::input("wb_we_i", 1),
        Signal::input("wb_adr_i", address_bits),
        Signal::input("wb_sel_i", 4),
        Signal::input("wb_dat_i", 32),
        Signal::output("wb_dat_o", 32),
        Signal::output("wb_ack_o", 1),
        Signal::output("wb_err_o", 1),
        Signal::output("wb_stall_o", 1),
    ]
}

fn axi(address: u32) -> Vec<Signal> {
    let channels = [
        ("aw", false, &[("addr", address), ("prot", 3)][..], "AXI4-Lite write address"),
        ("w", false, &[("data", 32), ("strb", 4)], "AXI4-Lite write data"),
        ("b", true, &[("resp", 2)], "AXI4-Lite write response: OKAY or SLVERR"),
        ("ar", false, &[("addr", address), ("prot", 3)], "AXI4-Lite read address"),
        ("r", true, &[("data", 32), ("resp", 2)], "AXI4-Lite read data"),
    ];
    let mut signals = Vec::new();
    for (channel, is_output, fields, mut about) in channels {
        for &(field, width) in fields.iter().chain(&[("valid", 1), ("ready", 1)]) {
            let (name, about) = (format!("s_axi_{channel}{field}"), std::mem::take(&mut about));
            signals.push(Signal { name, width, is_output: is_output != (field == "ready"), about });
        }
    }
    signals
}
