//! A top module's clock, reset and AXI interfaces, found from the names of its ports.

use askama::Template;

use super::is_word;
use crate::generators::{Port, render};
use crate::host::Result;

const STREAM: &str = "tdata tstrb tkeep tlast tuser tid tdest tvalid tready";
const MAPPED: &str = "awaddr awprot awvalid awready wdata wstrb wvalid wready bresp bvalid bready \
    araddr arprot arvalid arready rdata rresp rvalid rready awid awlen awsize awburst awlock awcache \
    awqos wlast bid arid arlen arsize arburst arlock arcache arqos rid rlast";

pub(crate) struct Interfaces {
    pub(super) clock: Option<String>,
    pub(super) reset: Option<&'static str>,
    pub(super) buses: Vec<Bus>,
}

pub(super) struct Bus {
    pub name: String,
    /// AMD's name for the protocol.
    pub kind: &'static str,
    pub ports: Vec<String>,
}

#[derive(Template)]
#[template(path = "vivado/attributes.vh")]
struct Attributes<'a> {
    interfaces: &'a Interfaces,
    port: &'a str,
    is_clock: bool,
}

impl Interfaces {
    pub fn of(ports: &[Port], clock: Option<&str>) -> Self {
        let names =
            Vec::from_iter(ports.iter().map(|it| it.name.as_str()).filter(|it| is_word(it)));
        let mut buses = Vec::new();
        for (prefix, signal) in names.iter().filter_map(|name| name.rsplit_once('_')) {
            let (kind, signals) = match signal.to_lowercase().as_str() {
                "tvalid" => ("axis", STREAM),
                "arvalid" => ("aximm", MAPPED),
                _ => continue,
            };
            let belongs = |name: &&&str| {
                name.rsplit_once('_').is_some_and(|(start, end)| {
                    start == prefix && signals.split(' ').any(|it| it.eq_ignore_ascii_case(end))
                })
            };
            let ports = names.iter().filter(belongs).map(|&name| name.to_owned()).collect();
            buses.push(Bus { name: prefix.to_owned(), kind, ports });
        }
        // Beside `ckpt_rst`, `rst` is the user's, and its polarity is unknown.
        let reset = ["ckpt_rst", "rst"].into_iter().find(|name| names.contains(name));
        Self { clock: clock.filter(|name| is_word(name)).map(str::to_owned), reset, buses }
    }

    fn bus_names(&self) -> String {
        Vec::from_iter(self.buses.iter().map(|bus| bus.name.as_str())).join(":")
    }

    /// Adds to a top module what Vivado cannot tell from names: which clock the AXI interfaces
    /// have, and that the reset is active high.
    pub fn annotate(&self, verilog: &str) -> Result<String> {
        let mut text = String::new();
        let mut in_header = !self.buses.is_empty();
        for line in verilog.split_inclusive('\n') {
            in_header &= line != ");\n";
            let port = line.trim_end().trim_end_matches(',').rsplit(' ').next().unwrap_or_default();
            let is_clock = self.clock.as_deref() == Some(port);
            if in_header && line.starts_with("    input ") && (is_clock || self.reset == Some(port))
            {
                for attribute in render(&Attributes { interfaces: self, port, is_clock })?.lines() {
                    text += &format!("    {attribute}\n");
                }
            }
            text += line;
        }
        Ok(text)
    }
}
