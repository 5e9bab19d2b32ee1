//! Finds every way to change one operator in Verilog as recogen writes it.

/// Longest first. An operator that stands for itself is recognised and left alone.
const CHANGES: &[(&str, &str)] = &[
    ("<<<", ">>>"),
    (">>>", "<<<"),
    ("&&", "||"),
    ("||", "&&"),
    ("==", "!="),
    ("!=", "=="),
    ("<<", ">>"),
    (">>", "<<"),
    ("<=", ">"),
    (">=", "<"),
    ("+:", "+:"),
    ("-:", "-:"),
    ("<", ">="),
    (">", "<="),
    ("+", "-"),
    ("-", "+"),
    ("&", "|"),
    ("|", "&"),
    // Not `|`, which gives the same result as `^` for a lone bit or bits that exclude each other.
    ("^", "&"),
    ("!", ""),
    ("~", ""),
];

/// Lines that shape the circuit or its power-up state, and are no logic.
const SKIPPED: &[&str] =
    &["input", "output", "inout", "reg", "parameter", "localparam", "for", "initial"];

pub struct Mutant {
    /// Counted from 1.
    pub line: usize,
    pub before: String,
    pub after: String,
    /// The whole file.
    pub text: String,
}

pub fn mutants(verilog: &str) -> Vec<Mutant> {
    let mut mutants = Vec::new();
    let (mut start, mut assigned) = (0, false);
    for (index, line) in verilog.split_inclusive('\n').enumerate() {
        for (at, from, to) in operators(line, &mut assigned) {
            let after = [&line[..at], to, &line[at + from.len()..]].concat();
            mutants.push(Mutant {
                line: index + 1,
                before: line.trim().to_owned(),
                after: after.trim().to_owned(),
                text: [&verilog[..start], &after, &verilog[start + line.len()..]].concat(),
            });
        }
        start += line.len();
    }
    mutants
}

/// `assigned` says that the statement, which may have begun on an earlier line, has had its `=`.
fn operators(line: &str, assigned: &mut bool) -> Vec<(usize, &'static str, &'static str)> {
    let code = line.split("//").next().unwrap();
    let first = code.split_whitespace().next().unwrap_or_default();
    if SKIPPED.contains(&first) || first.starts_with('`') || first.starts_with("(*") {
        return Vec::new();
    }
    let mut at = if first == "wire" { code.find('=').unwrap_or(code.len()) } else { 0 };
    let (mut found, mut depth) = (Vec::new(), 0);
    while let Some(next) = code[at..].chars().next() {
        let change = CHANGES.iter().find(|(from, _)| code[at..].starts_with(from));
        match (change, next) {
            (Some(("<=", _)), _) | (None, '=') if depth <= 0 && !*assigned => *assigned = true,
            (Some(&(from, to)), _) if from != to => found.push((at, from, to)),
            (_, '(' | '[' | '{') => depth += 1,
            (_, ')' | ']' | '}') => depth -= 1,
            (_, ';') => *assigned = false,
            _ => {}
        }
        at += change.map_or(next.len_utf8(), |(from, _)| from.len());
    }
    found
}

#[test]
fn only_operators_in_logic_change() {
    let verilog = "\
        input wire [N-1:0] a, // a && b
        wire [N-1:0] w = ~a[i +: 2]; // a + b
        for (i = 0; i < 8; i = i + 1) begin
        if (a <= b) c <= d
            <= e;
        f <= g != h;";
    let changed: Vec<_> = mutants(verilog).into_iter().map(|mutant| mutant.after).collect();
    let wire = "wire [N-1:0] w = a[i +: 2]; // a + b";
    assert_eq!(changed, [wire, "if (a > b) c <= d", "> e;", "f <= g == h;"]);
}
