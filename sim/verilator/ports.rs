//! The top module's ports, read from the C++ header that Verilator writes.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Input,
    Output,
    Inout,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Port {
    /// The name in Verilog.
    pub name: String,
    /// The name in C++.
    pub member: String,
    pub width: u32,
    pub direction: Direction,
}

impl Port {
    /// The size in memory: the smallest integer that fits, or past 64 bits an array of `u32`.
    pub(super) fn bytes(&self) -> usize {
        let width = self.width as usize;
        if width <= 64 { width.div_ceil(8).next_power_of_two() } else { width.div_ceil(32) * 4 }
    }

    pub(super) fn is_driven_by_bench(&self) -> bool {
        self.direction != Direction::Output
    }
}

/// Finds the lines like `VL_IN8(&clk,0,0);`. Unpacked arrays are left out.
pub(super) fn parse(header: &str) -> Vec<Port> {
    header.lines().filter_map(parse_line).collect()
}

fn parse_line(line: &str) -> Option<Port> {
    let (kind, fields) = line.trim().strip_prefix("VL_")?.split_once("(&")?;
    let direction = match kind.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'W') {
        "IN" => Direction::Input,
        "OUT" => Direction::Output,
        "INOUT" => Direction::Inout,
        _ => return None,
    };
    let mut fields = fields.strip_suffix(");")?.split(',');
    let member = fields.next()?;
    let [msb, lsb] = [fields.next()?, fields.next()?].map(|n| n.trim().parse::<i32>().ok());
    let width = msb?.abs_diff(lsb?) + 1;
    Some(Port { name: demangle(member), member: member.to_owned(), width, direction })
}

/// Verilator puts `__SYM__` before a C++ keyword, and writes `__0` and two hex digits for a
/// character that C++ does not allow and for the second of two underscores.
fn demangle(member: &str) -> String {
    let mut rest = member.strip_prefix("__SYM__").unwrap_or(member);
    let mut name = String::new();
    while let Some((plain, tail)) = rest.split_once("__0") {
        let Some(code) = tail.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) else {
            break;
        };
        name.push_str(plain);
        name.push(code.into());
        rest = &tail[2..];
    }
    name + rest
}
