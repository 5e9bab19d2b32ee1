//! Random small designs pass `verify` and lint. `PROPTEST_CASES` asks for more of them.

use fastrand::Rng;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::on_verilog;
use crate::support::{Folder, run};

const KEYS: &[&str] = &[
    "method=scan",
    "method=scan chains=2 width=64",
    "method=scan port=axi4-lite safe_when=c",
    "method=shadow",
    "method=shadow chains=8 port=wishbone safe_when=!r0[0]",
    "method=mapped",
];

/// Writes a module a piece at a time. Each piece has its own seed, so a failure shrinks well.
struct Writer {
    rng: Rng,
    /// Name and width.
    signals: Vec<(String, usize)>,
    text: String,
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn bits(&mut self, most: usize) -> String {
        let (name, width) = self.signals[self.rng.usize(..self.signals.len())].clone();
        let count = self.rng.usize(1..=most.min(width));
        let lsb = self.rng.usize(..=width - count);
        format!("{name}[{}:{lsb}]", lsb + count - 1)
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match self.rng.u8(..8) {
                0 => format!("8'd{}", self.rng.u8(..)),
                1 | 2 => self.bits(9),
                _ => self.signals[self.rng.usize(..self.signals.len())].0.clone(),
            };
        }
        let (a, b) = (self.expression(depth - 1), self.expression(depth - 1));
        let compare = self.pick(&["<", "<=", ">", ">=", "==", "!=", "&&", "||"]);
        match self.rng.u8(..14) {
            0 => format!("({} ? {a} : {b})", self.bits(2)),
            1 => format!("({a} {} {})", self.pick(&["<<", ">>", ">>>"]), self.bits(3)),
            2 => format!("($signed({a}) >>> {})", self.bits(3)),
            3 => format!("({b} ^ ({}({a})))", self.pick(&["~", "-", "!", "&", "|", "^", "~^"])),
            4 => format!("({a} + ({a} {compare} {b}))"),
            5 => format!("({a} - ($signed({}) {compare} $signed({})))", self.bits(6), self.bits(6)),
            6 => format!("{{{}, {}}}", self.bits(9), self.bits(9)),
            7 => format!("($signed({}) * $signed({}))", self.bits(7), self.bits(7)),
            8 => format!(
                "{{{} {} {{1'b1, {}}}}}",
                self.bits(9),
                self.pick(&["/", "%"]),
                self.bits(3)
            ),
            9 => format!("({a} ^ x[{} +: 4])", self.bits(3)),
            _ => format!("({a} {} {b})", self.pick(&["+", "-", "^", "&", "|", "~^"])),
        }
    }

    /// An `always` block for a register, with a random choice of resets and enable.
    fn clocked(&mut self, name: &str, value: &str) -> String {
        let (event, condition) = self.pick(&[
            ("", ""),
            ("", ""),
            (" or posedge arst", "arst"),
            (" or negedge arst_n", "!arst_n"),
            (" or posedge inner", "inner"),
        ]);
        let mut text = format!("always @(posedge clk{event})\n");
        if !condition.is_empty() {
            text += &format!("  if ({condition}) {name} <= {}; else\n", self.rng.u16(..));
        }
        let enable = format!("if ({}) ", self.bits(2));
        let reset = format!("if (rst) {name} <= {}; else ", self.rng.u16(..));
        let (enable, reset) = (enable.as_str(), reset.as_str());
        let [first, second] =
            self.pick(&[["", ""], [enable, ""], [reset, ""], [reset, enable], [enable, reset]]);
        text + &format!("  {first}{second}{name} <= {value};\n")
    }

    fn declare(&mut self, name: &str, width: usize) {
        let initial = if self.rng.bool() { format!(" = {}", self.rng.u16(..)) } else { "".into() };
        let sign = self.pick(&["", "", "signed "]);
        self.text += &format!("reg {sign}[{}:0] {name}{initial};\n", width - 1);
    }

    fn register(&mut self, name: &str) {
        let mut value = self.expression(2);
        if self.rng.u8(..3) == 0 {
            let (select, a, b) = (self.bits(3), self.expression(1), self.expression(1));
            self.text += &format!("reg [15:0] {name}_case;\nalways @* case ({select})\n");
            self.text += &format!("  0: {name}_case = {a};\n  1, 5: {name}_case = {b};\n");
            self.text += &format!("  default: {name}_case = {value};\nendcase\n");
            value = format!("{name}_case");
        }
        let block = self.clocked(name, &value);
        self.text += &block;
    }

    fn memory(&mut self, name: &str) {
        let (lanes, lane, bits) =
            (self.rng.usize(1..4), self.pick(&[1, 8, 13, 30]), self.rng.usize(1..4));
        let width = lanes * lane;
        self.text += &format!("reg [{}:0] {name} [0:{}];\n", width - 1, (1 << bits) - 1);
        for word in 0..self.pick(&[0, 1, 1 << bits]) {
            self.text += &format!("initial {name}[{word}] = {};\n", self.rng.u16(..));
        }
        for address in ["a", "b"] {
            let value = self.expression(1);
            self.text += &format!("wire [{}:0] {name}_{address} = {value} ^ y;\n", bits - 1);
        }
        let (data, enable) = (self.expression(1), self.bits(1));
        self.text += &format!("wire [{}:0] {name}_d = {data} + {{6{{x}}}};\n", width - 1);
        self.text += "always @(posedge clk) begin\n";
        let by_lane = self.rng.bool();
        for lsb in (0..width).step_by(lane).filter(|_| by_lane) {
            let (enable, lane) = (self.bits(1), format!("[{lsb} +: {lane}]"));
            self.text += &format!("  if ({enable}) {name}[{name}_a]{lane} <= {name}_d{lane};\n");
        }
        if !by_lane || self.rng.bool() {
            let address = self.pick(&["a", "b"]);
            self.text += &format!("  if ({enable}) {name}[{name}_{address}] <= ~{name}_d;\n");
        }
        self.text += "end\n";

        for port in 0..self.rng.usize(1..3) {
            let (read, address) =
                (format!("{name}_q{port}"), format!("{name}_{}", self.pick(&["a", "b"])));
            let word = format!("{name}[{address}]");
            let text = match self.rng.u8(..5) {
                0 => format!("wire [{}:0] {read} = {word};\n", width - 1),
                1 => {
                    let register = format!("{read}_address");
                    self.declare(&register, bits);
                    let block = self.clocked(&register, &address);
                    format!("{block}wire [{}:0] {read} = {name}[{register}];\n", width - 1)
                }
                kind => {
                    self.declare(&read, width);
                    let passed = format!("{enable} && {name}_a == {address} ? ~{name}_d : {word}");
                    self.clocked(&read, if kind == 2 { &passed } else { &word })
                }
            };
            self.text += &text;
            self.signals.push((read, width));
        }
    }
}

fn design(registers: &[u64], memories: &[u64]) -> String {
    let signals = [("x", 16), ("y", 7)].map(|(name, width)| (name.to_owned(), width)).into();
    let mut writer = Writer { rng: Rng::with_seed(0), signals, text: String::new() };
    for (number, &seed) in registers.iter().enumerate() {
        writer.rng.seed(!seed);
        let (name, width) = (format!("r{number}"), writer.pick(&[2, 5, 8, 16, 33, 70]));
        writer.declare(&name, width);
        writer.signals.push((name, width));
    }
    for (number, &seed) in memories.iter().enumerate() {
        writer.rng.seed(seed);
        writer.memory(&format!("m{number}"));
    }
    for (number, &seed) in registers.iter().enumerate() {
        writer.rng.seed(seed);
        writer.register(&format!("r{number}"));
    }
    let all: Vec<&str> = writer.signals[2..].iter().map(|(name, _)| name.as_str()).collect();
    let width: usize = writer.signals[2..].iter().map(|(_, width)| width).sum();
    format!(
        "module top(input clk, rst, arst, arst_n, c, input [15:0] x, input signed [6:0] y,\n  \
         output [{width}:0] out);\nreg inner = 0;\nalways @(posedge clk) inner <= x[5:0] == 9;\n\
         {}assign out = {{inner, {}}};\nendmodule\n",
        writer.text,
        all.join(", "),
    )
}

fn config() -> ProptestConfig {
    let base =
        ProptestConfig { failure_persistence: None, max_shrink_iters: 12, ..Default::default() };
    match std::env::var_os("PROPTEST_CASES") {
        Some(_) => base,
        None => ProptestConfig { cases: 6, rng_seed: RngSeed::Fixed(1), ..base },
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn random_designs_resume(
        registers in vec(any::<u64>().no_shrink(), 1..9),
        memories in vec(any::<u64>().no_shrink(), 0..4),
        keys in proptest::sample::select(KEYS),
    ) {
        let (folder, verilog) = (Folder::new(), design(&registers, &memories));
        let outcome = on_verilog(&folder, &verilog, "verify", keys);
        prop_assume!(!outcome.stderr.contains("never h"));
        prop_assert_eq!(outcome.status, 0, "{}\n{}\n{}", keys, verilog, outcome.stderr);
        on_verilog(&folder, &verilog, "generate -o .", keys).ok();
        let lint = run(folder.command("verilator").args(["--lint-only", "-Wall"]).args(folder.verilog(&["rtl"])));
        prop_assert_eq!(lint.status, 0, "{}\n{}\n{}", keys, verilog, lint.stderr);
    }
}
