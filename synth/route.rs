//! A design's clock rate after placing and routing with nextpnr.

use std::collections::BTreeMap;
use std::fs;

use askama::Template;
use serde::Deserialize;

use crate::generators::{Port, identifier, render};
use crate::host::{
    Cache, Error, Key, NEXTPNR_ECP5, NEXTPNR_ICE40, Program, Result, Scratch, Source, YOSYS,
};

const SEEDS: [&str; 3] = ["1", "2", "3"];
const FLAGS: &str = "--json .in.json --report .out.json --freq 200 --timing-allow-fail --seed";
const RATES: &str = "mhz.json";

/// nextpnr for one family.
pub(crate) struct Router {
    pub program: Program,
    synthesis: &'static str,
    device: &'static str,
}

pub(crate) struct Routed {
    /// The median over the seeds.
    pub mhz: f64,
    pub seeds_mhz: Vec<f64>,
    pub tool: String,
    pub device: &'static str,
}

#[derive(Template)]
#[template(path = "yosys/routed.v")]
struct Harness<'a> {
    top: &'a str,
    connections: Vec<(String, String)>,
    inputs: u32,
    outputs: u32,
}

#[derive(Deserialize)]
struct Timing {
    fmax: BTreeMap<String, Clock>,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

/// The family's router, if it has one.
pub(crate) fn router(family: &str) -> Result<Option<Router>> {
    let (tool, synthesis, device) = match family {
        "ice40" => (NEXTPNR_ICE40, "synth_ice40", "--hx8k --package ct256"),
        "ecp5" => (NEXTPNR_ECP5, "synth_ecp5", "--25k --package CABGA381 --out-of-context"),
        _ => return Ok(None),
    };
    Ok(Some(Router { program: tool.find()?, synthesis, device }))
}

/// Routes the design with a register at each port, or takes the result from the cache.
pub(crate) fn route(
    router: &Router,
    sources: &[Source],
    top: &str,
    ports: &[Port],
    clock: Option<&str>,
) -> Result<Routed> {
    let harness = Source { path: "routed.v".into(), text: render(&harness(top, ports, clock))? };
    let sources = [sources, &[harness]].concat();
    let yosys = YOSYS.find()?;
    let recipe = format!("{} -top {top}__routed -json .in.json", router.synthesis);
    let key = Key::new("route").with(&yosys.identity()).with(&router.program.identity());
    let seeds_mhz: Vec<f64> = Cache::open()?.entry(
        &key.with(&recipe).with(router.device).with(FLAGS).with_sources(&sources),
        |entry| {
            let scratch = Scratch::new()?;
            let files = scratch.write_sources(&sources)?.join(" ");
            yosys.run(&scratch, ["-q", "-p", &format!("read_verilog {files}; {recipe}")])?;
            let rates = SEEDS.iter().map(|seed| router.run(&scratch, seed));
            let rates = serde_json::json!(rates.collect::<Result<Vec<_>>>()?).to_string();
            fs::write(entry.join(RATES), rates).map_err(|cause| Error::host("write", entry, cause))
        },
        |entry| {
            let read = || Ok(serde_json::from_slice(&fs::read(entry.join(RATES))?)?);
            read().map_err(|cause| Error::host("read", entry, cause))
        },
    )?;
    let mut sorted = seeds_mhz.clone();
    sorted.sort_by(f64::total_cmp);
    let (tool, device) = (router.program.describe(), router.device);
    Ok(Routed { mhz: sorted[SEEDS.len() / 2], seeds_mhz, tool, device })
}

impl Router {
    fn run(&self, scratch: &Scratch, seed: &str) -> Result<f64> {
        self.program.run(scratch, self.device.split(' ').chain(FLAGS.split(' ')).chain([seed]))?;
        let report = fs::read(scratch.join(".out.json")).unwrap_or_default();
        let clocks = serde_json::from_slice(&report).map(|it: Timing| it.fmax).unwrap_or_default();
        let slowest = clocks.values().map(|clock| clock.achieved).min_by(f64::total_cmp);
        let slowest = slowest.ok_or_else(|| Error::tool("nextpnr timed no clock"))?;
        Ok((slowest * 100.0).round() / 100.0)
    }
}

fn harness<'a>(top: &'a str, ports: &[Port], clock: Option<&str>) -> Harness<'a> {
    let (mut inputs, mut outputs) = (0, 0);
    let connect = |port: &Port| {
        let (vector, used) = match port.direction.as_str() {
            _ if Some(port.name.as_str()) == clock => {
                return (identifier(&port.name), "clk".into());
            }
            "input" => ("inputs", &mut inputs),
            _ => ("outputs", &mut outputs),
        };
        *used += port.width;
        (identifier(&port.name), format!("{vector}[{}:{}]", *used - 1, *used - port.width))
    };
    let connections = ports.iter().map(connect).collect();
    Harness { top, connections, inputs: inputs.max(1), outputs: outputs.max(1) }
}
