use std::fs;

use super::*;
use crate::ErrorKind;

fn build(text: &str) -> Result<Model> {
    Model::build(&[Source { path: "rtl/top.v".into(), text: text.into() }], "top")
}

fn counter() -> Model {
    build(
        "module top(input clk, input [4:0] step, output [15:0] next, output reg [15:0] count = 0,
                    output reg [63:0] noise);
             assign next = count + step;
             always @(posedge clk) begin count <= next; noise <= ~noise; end
         endmodule",
    )
    .unwrap()
}

fn cycles(instance: &mut Instance, count: u32) {
    let clk = instance.port("clk", 1).unwrap();
    for _ in 0..count {
        instance.settle(clk);
        instance.edge(clk);
    }
}

#[test]
fn settling_shows_the_inputs_and_an_edge_takes_them() {
    let mut dut = counter().instance(1);
    let [clk, step, next, count] = [("clk", 1), ("step", 5), ("next", 16), ("count", 16)]
        .map(|(name, width)| dut.port(name, width).unwrap());
    assert_eq!(dut.get(step), 0);
    dut.set(step, 0xe3);
    dut.settle(clk);
    assert_eq!((dut.get(next), dut.get(count), dut.bit(clk)), (3, 0, false));
    dut.edge(clk);
    assert_eq!((dut.get(next), dut.get(count), dut.bit(clk)), (6, 3, true));
    assert_eq!(dut.fault(), None);
}

#[test]
fn a_wrong_port_is_a_failed_check() {
    let dut = counter().instance(1);
    let errors = [dut.port("absent", 1).unwrap_err(), dut.port("step", 8).unwrap_err()];
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::Check));
    assert_eq!(errors[0].to_string(), "the top module has no port `absent`");
    assert_eq!(errors[1].to_string(), "port `step` has width 5, not 8");
}

#[test]
fn parallel_instances_depend_on_their_seed_alone() {
    let model = counter();
    let run = |seed| {
        let mut dut = model.instance(seed);
        dut.set(dut.port("step", 5).unwrap(), seed);
        cycles(&mut dut, 100);
        assert_eq!(dut.get(dut.port("count", 16).unwrap()), seed % 32 * 100);
        dut.get(dut.port("noise", 64).unwrap())
    };
    let alone: Vec<_> = (0..200).map(run).collect();
    assert_eq!(alone.iter().collect::<std::collections::HashSet<_>>().len(), 200);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!((0..200).map(run).collect::<Vec<_>>(), alone));
        }
    });
}

#[test]
fn two_designs_with_one_top_name_run_side_by_side() {
    let other = "module top(input clk, output reg [15:0] count = 0);
                     always @(posedge clk) count <= count - 1;
                 endmodule";
    let mut pair = [counter().instance(1), build(other).unwrap().instance(1)];
    pair[0].set(pair[0].port("step", 5).unwrap(), 1);
    let run = move || {
        for _ in 0..3 {
            pair.iter_mut().for_each(|dut| cycles(dut, 1));
        }
        pair.map(|dut| dut.get(dut.port("count", 16).unwrap()))
    };
    assert_eq!(std::thread::spawn(run).join().unwrap(), [3, 0xfffd]);
}

#[test]
fn ports_of_any_width_and_name_work() {
    let model = build(
        r"module top(input clk, input [2999:0] a__b, output [2999:0] _c$, input [7:4] \x.y ,
                     input [0:40] switch, input [19:0] d___0, output [64:0] all);
              assign _c$ = {a__b[2998:0], a__b[2999]};
              assign all = {\x.y , switch, d___0};
          endmodule",
    );
    let mut dut = model.unwrap().instance(1);
    let [clk, input, output, all] = [("clk", 1), ("a__b", 3000), ("_c$", 3000), ("all", 65)]
        .map(|(name, width)| dut.port(name, width).unwrap());

    let mut rng = fastrand::Rng::with_seed(1);
    let mut bits = [false; 3000];
    for _ in 0..500 {
        let (width, value) = (rng.u32(1..=64), rng.u64(..));
        let lsb = rng.u32(0..=3000 - width);
        dut.set_field(input, lsb, width, value);
        (0..width).for_each(|at| bits[(lsb + at) as usize] = value >> at & 1 != 0);
        assert_eq!(dut.field(input, lsb, width), value << (64 - width) >> (64 - width));
    }
    dut.set(dut.port("x.y", 4).unwrap(), 0b1001);
    dut.set(dut.port("switch", 41).unwrap(), 0xf000_0100_0000_0001);
    dut.set(dut.port("d___0", 20).unwrap(), 0xfff1_2345);
    dut.settle(clk);

    bits.rotate_right(1);
    assert!((0..3000).all(|at| (dut.field(output, at, 1) == 1) == bits[at as usize]));
    assert_eq!((dut.field(all, 64, 1), dut.get(all)), (1, 0x3000_0000_0011_2345));
}

#[test]
fn a_trace_can_start_late_and_appears_whole() {
    let dir = tempfile::tempdir().unwrap();
    let mut dut = counter().instance(1);
    dut.set(dut.port("step", 5).unwrap(), 1);
    for start in [1000, 2003] {
        let path = dir.path().join(format!("é \"{start}\"/wave.vcd"));
        cycles(&mut dut, 1000);
        dut.trace(&path).unwrap();
        cycles(&mut dut, 3);
        assert!(!path.exists());
        dut.finish_trace().unwrap();

        let text = fs::read(&path).unwrap();
        let mut parser = vcd::Parser::new(&text[..]);
        let count = parser.parse_header().unwrap().find_var(&["TOP", "top", "count"]).unwrap().code;
        let (mut now, mut changes) = (0, Vec::new());
        for command in parser {
            match command.unwrap() {
                vcd::Command::Timestamp(time) => now = time,
                vcd::Command::ChangeVector(code, bits) if code == count => {
                    changes.push((now, u64::from_str_radix(&bits.to_string(), 2).unwrap()));
                }
                _ => {}
            }
        }
        assert_eq!(changes, (start..start + 4).map(|n| (10 * n, n)).collect::<Vec<_>>());
    }
}

#[test]
fn a_design_that_stops_or_spins_is_a_fault() {
    let model = build(
        "module top(input clk, input [2:0] mode, output ring, output reg [31:0] n = 0);
             assign ring = mode == 4 ? !ring : 0;
             always @(posedge clk) if (mode == 1) $finish;
             always @(posedge clk) if (mode == 2) $stop;
             always @(posedge clk) if (mode == 3) $fatal;
             always @(posedge clk) while (mode == 5) n = n + 1;
         endmodule",
    )
    .unwrap();
    let causes = ["top.v:3: $finish", "top.v:4: $stop", "top.v:5: $stop", "converge", "not end"];
    for (mode, cause) in (1..).zip(causes) {
        let mut dut = model.instance(1);
        cycles(&mut dut, 3);
        assert_eq!(dut.fault(), None);
        dut.set(dut.port("mode", 3).unwrap(), mode);
        cycles(&mut dut, 3);
        assert!(dut.fault().unwrap().contains(cause), "{:?}", dut.fault());
    }
}

#[test]
fn verilog_that_does_not_compile_is_a_failed_check() {
    for (text, cause) in [
        ("module top;\nwire = ;\nendmodule", "rtl/top.v:2:"),
        ("module top; absent a(); endmodule", "absent"),
        ("module other; endmodule", "'top' was not found"),
        ("", "top"),
    ] {
        let error = build(text).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Check, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn headers_are_found_beside_their_source() {
    let sources = [
        ("my rtl/é.v", "`include \"k.vh\"\nmodule top(output [7:0] k); assign k = `K; endmodule"),
        ("my rtl/k.vh", "\u{feff}`define K 42\r\n"),
    ];
    let sources = sources.map(|(path, text)| Source { path: path.into(), text: text.into() });
    let dut = Model::build(&sources, "top").unwrap().instance(1);
    assert_eq!(dut.get(dut.port("k", 8).unwrap()), 42);
}
