//! A Huffman decoder that looks at bits and says how many it took, whoever supplies them.

use askama::Template;

use crate::codecs::huffman::{Limits, Table};
use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

#[derive(Clone, Copy)]
pub(crate) struct Lane<'a> {
    pub limits: Limits,
    /// Without this, the lane's first bits are its table.
    pub fixed: Option<&'a Table>,
}

#[derive(Template)]
#[template(path = "huffman/lane.v")]
struct Module<'a> {
    name: &'a str,
    view: Bits,
    length: Bits,
    loads: bool,
    shows_load: bool,
    levels: Vec<Level>,
}

/// What the templates need to know of one code length.
#[derive(Clone)]
struct Level {
    length: u32,
    /// The low bits of a registered code of this length, as a byte.
    low_byte: String,
    /// The count of open prefixes, and the prefix at that width.
    open: Bits,
    compared: String,
    /// The length before this one, with its count's bits.
    shorter: Option<(u32, Bits)>,
}

#[derive(Template)]
#[template(path = "huffman/table_loaded.v")]
struct LoadedTable<'a> {
    name: &'a str,
    view: Bits,
    length: Bits,
    limits: Limits,
    /// All but the longest, which has no open prefix.
    levels: &'a [Level],
    top_byte: Bits,
    roots: u32,
    distributed: bool,
}

#[derive(Template)]
#[template(path = "huffman/table_fixed.v")]
struct FixedTable<'a> {
    name: &'a str,
    view: Bits,
    length: Bits,
    /// The lengths that have codes, each with its open prefixes and its offset.
    levels: Vec<(Level, u32, u8)>,
    /// The symbols, 32 to a row, from the last to the first.
    rows: Vec<String>,
}

impl Lane<'_> {
    fn levels(self) -> Vec<Level> {
        let open = |length: u32| Bits::new((length + 1).min(8));
        let level = |length: u32| {
            let prefix = Bits::at(self.limits.longest - length, length.min(8));
            Level {
                length,
                low_byte: Bits::new(8).extend(&format!("code{prefix}"), prefix.width),
                open: open(length),
                compared: open(length).extend(&format!("bits{prefix}"), prefix.width),
                shorter: (length > self.limits.shortest).then(|| (length - 1, open(length - 1))),
            }
        };
        self.limits.range().map(level).collect()
    }

    /// Adds the module `name`, and `<name>_table` inside it.
    pub fn add_to(self, name: &str, rtl: &mut Rtl) -> Result<()> {
        self.add_showing_load(name, false, rtl)
    }

    /// The same, with a port that is high until the table has been loaded, if it `shows_load`.
    pub fn add_showing_load(self, name: &str, shows_load: bool, rtl: &mut Rtl) -> Result<()> {
        let (limits, levels) = (self.limits, self.levels());
        let (view, length) = (Bits::new(limits.longest), Bits::holding(limits.longest));
        match self.fixed {
            None => rtl.add(&LoadedTable {
                name,
                view,
                length,
                limits,
                levels: &levels[..levels.len() - 1],
                top_byte: Bits::at(view.width - 8, 8),
                roots: 1 << limits.shortest,
                distributed: rtl.target().srl_depth().is_some(),
            })?,
            Some(table) => {
                let all = levels.iter().zip(table.levels());
                let levels: Vec<_> = all
                    .filter(|(_, known)| known.codes > 0)
                    .map(|(level, known)| (level.clone(), known.open, known.offset()))
                    .collect();
                let row = |row: &[u8]| row.iter().rev().map(|byte| format!("{byte:02x}")).collect();
                let rows = table.symbols().chunks(32).rev().map(row).collect();
                rtl.add(&FixedTable { name, view, length, levels, rows })?;
            }
        }
        rtl.add(&Module { name, view, length, loads: self.fixed.is_none(), shows_load, levels })
    }

    /// Fitted to Yosys's counts.
    pub fn cost(self, target: Target) -> Cost {
        let levels = self.levels();
        let (count, narrow) = (levels.len() as u32, target.lut_inputs() == 4);
        let opens: u32 = levels[..levels.len() - 1].iter().map(|level| level.open.width).sum();
        let logic = 8 * target.mux_luts(count);
        let logic = Cost { luts: logic, ffs: self.limits.longest + 27, brams: 0 };
        let luts = |luts| Cost { luts, ..Cost::default() };
        if self.fixed.is_some() {
            return logic + luts(2 * count + if narrow { 200 } else { 50 });
        }
        let loader =
            Cost { luts: 50 + opens * if narrow { 12 } else { 8 } / 10, ffs: opens + 20, brams: 0 };
        let memories = match target {
            Target::Ice40 => Cost { luts: 190, ffs: 146, brams: 1 },
            Target::Ecp5 => Cost { luts: 50, ffs: 0, brams: 1 },
            _ => luts(if narrow { 136 } else { 36 }),
        };
        logic + loader + memories
    }
}
