//! The model: which modules are in which slots, and what they answer to.
//!
//! A set of slots is a mask, with slot 0 lowest.

use std::ops::Range;

use crate::generators::recobus::Recobus;
use crate::sim::Dut;
use crate::sim::lanes::Lanes;

#[derive(Clone)]
pub(super) struct Module {
    pub slots: Range<u32>,
    /// What it answers to, for each select. A master's second select is its grant.
    pub addresses: Vec<Vec<u32>>,
    pub interrupts: Vec<u32>,
    /// A mask of request lines.
    pub route: u64,
}

impl Module {
    pub fn mask(&self) -> u64 {
        mask(&self.slots)
    }

    /// The slot through which it talks to the bus.
    pub fn head(&self) -> u64 {
        1 << self.slots.start
    }

    pub fn answers(&self, select: usize, address: u32) -> bool {
        self.addresses[select].contains(&address)
    }
}

pub(super) struct Floor {
    /// Slots with no module hold a blank.
    pub modules: Vec<Module>,
    pub locked: u64,
    /// Locked slots that are about to be loaded, and whose module has been told to stop.
    pub leaving: u64,
    /// The addresses that modules at several positions share. Their lanes have no defined order.
    mixed: Vec<bool>,
    lanes: u32,
}

impl Floor {
    pub fn new(bus: &Recobus) -> Self {
        let mixed = vec![false; 1 << bus.select_bits];
        Self { modules: Vec::new(), locked: 0, leaving: 0, mixed, lanes: bus.chains }
    }

    pub fn clear(&mut self, slots: u64) {
        self.modules.retain(|module| module.mask() & slots == 0);
    }

    pub fn place(&mut self, module: Module) {
        for &address in &module.addresses[0] {
            let others: Vec<_> = self.holders(0, address).map(|it| self.position(it)).collect();
            let differs = others.iter().any(|&other| other != self.position(&module));
            let mixed = &mut self.mixed[address as usize];
            *mixed = differs || (*mixed && !others.is_empty());
        }
        self.modules.push(module);
    }

    pub fn position(&self, module: &Module) -> u32 {
        module.slots.start % self.lanes
    }

    pub fn is_mixed(&self, address: u32) -> bool {
        self.mixed[address as usize]
    }

    /// The modules with this address, running or not.
    pub fn holders(&self, select: usize, address: u32) -> impl Iterator<Item = &Module> {
        self.modules.iter().filter(move |module| module.answers(select, address))
    }

    /// The locked slots that an address selects.
    pub fn selected(&self, select: usize, address: u32) -> u64 {
        self.holders(select, address).fold(0, |slots, module| slots | module.mask()) & self.locked
    }

    pub fn is_running(&self, module: &Module) -> bool {
        self.locked & !self.leaving & module.head() != 0
    }

    pub fn running(&self) -> impl Iterator<Item = &Module> {
        self.modules.iter().filter(|module| self.is_running(module))
    }

    /// The first slots of the running modules.
    pub fn heads(&self) -> u64 {
        self.running().fold(0, |slots, module| slots | module.head())
    }

    /// The locked slots that hold a module. Any other slot may drive anything.
    pub fn occupied(&self) -> u64 {
        self.modules.iter().fold(0, |slots, module| slots | module.mask()) & self.locked
    }

    /// Each lane that a module has, with its slot.
    pub fn lanes(&self, module: &Module) -> impl Iterator<Item = (u32, u32)> + use<> {
        (0..self.lanes).zip(module.slots.clone())
    }

    /// Drives zeros where they are due: from locked slots that carry no running module's lane.
    pub fn silence(&self, dut: &mut Dut, port: &Lanes) {
        for module in &self.modules {
            let lanes = if self.is_running(module) { self.lanes as usize } else { 0 };
            for slot in module.slots.clone().skip(lanes).filter(|slot| has(self.locked, *slot)) {
                port.set(dut, slot, &[]);
            }
        }
    }
}

pub(super) fn mask(slots: &Range<u32>) -> u64 {
    !u64::MAX.unbounded_shl(slots.len() as u32) << slots.start
}

pub(super) fn has(mask: u64, bit: u32) -> bool {
    mask >> bit & 1 != 0
}
