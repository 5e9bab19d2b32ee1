//! The `select` core: a select generator that is given its addresses after it is loaded.

use askama::Template;

use super::ADDRESS_BITS;
use crate::generators::parts::Table;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, FromSpec, Generator, Rtl, Target, render};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const ALL_ADDRESSES: Key = Key {
    name: "all_addresses",
    about: "Keeps the lock in a flip-flop, so that the address of all ones can be used too",
    allowed: Allowed::Flag,
    default: Fallback::Word("false"),
};

pub(crate) struct Select {
    pub address_bits: u32,
    pub all_addresses: bool,
    target: Target,
}

#[derive(Template)]
#[template(path = "bus_blocks/select.v")]
struct Top {
    name: String,
    address: Bits,
    all_addresses: bool,
}

#[derive(Template)]
#[template(path = "bus_blocks/select.md")]
struct Sheet {
    highest: u32,
    shifts: u32,
}

impl Select {
    /// How many addresses it can answer to.
    pub fn addresses(&self) -> u32 {
        (1 << self.address_bits) - u32::from(!self.all_addresses)
    }

    fn table(&self) -> Table {
        Table { address_bits: self.address_bits }
    }
}

impl FromSpec for Select {
    const NAME: &'static str = "select";
    const SUMMARY: &'static str = "Select generator whose addresses are shifted in after loading";

    fn keys() -> Vec<&'static Key> {
        vec![&ADDRESS_BITS, &ALL_ADDRESSES]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let address_bits = spec.number(&ADDRESS_BITS)?;
        Ok(Self { address_bits, all_addresses: spec.flag(&ALL_ADDRESSES)?, target })
    }
}

impl Generator for Select {
    fn generate(&self, rtl: &mut Rtl) -> Result<()> {
        self.table().add_to(rtl)?;
        let address = Bits::new(self.address_bits);
        rtl.add(&Top { name: rtl.name(), address, all_addresses: self.all_addresses })
    }

    fn data_sheet(&self) -> Result<String> {
        render(&Sheet { highest: self.addresses() - 1, shifts: self.addresses() + 1 })
    }

    fn cost(&self) -> Result<Cost> {
        // The paper counts the table alone. The lock gates its shift and its output.
        let lock = Cost { luts: 2, ffs: self.all_addresses.into(), brams: 0 };
        Ok(self.table().cost(self.target) + lock)
    }
}
