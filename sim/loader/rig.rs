//! A loader between a processor, a supply of files and the model of the configuration port.

use fastrand::Rng;

use super::supply::{Delivery, Supply};
use crate::bitstream::device::Device;
use crate::bitstream::relocation::{Offset, Region};
use crate::generators::loader::{ADDRESS_BITS, Loader, Port, Registers, Source};
use crate::host::Result;
use crate::sim::axi_lite::AxiLite;
use crate::sim::config_port::ConfigPort;
use crate::sim::master::{Master, Request};
use crate::sim::verilator::Pin;
use crate::sim::wishbone::Wishbone;
use crate::sim::{Dut, ensure};

pub(super) const CONTROL: u32 = 0x00;
pub(super) const STATUS: u32 = 0x04;
pub(super) const INTERRUPT: u32 = 0x08;
pub(super) const DECOUPLED: u32 = 0x0C;
pub(super) const TIMEOUT: u32 = 0x10;
const CYCLES: u32 = 0x14;
const ADDRESS: u32 = 0x18;
pub(super) const LENGTH: u32 = 0x1C;
const OFFSET: u32 = 0x20;
const COLUMNS: u32 = 0x24;
const ROWS: u32 = 0x28;

/// In the order of their codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::FromRepr)]
pub(super) enum Cause {
    None,
    NoSync,
    Unaligned,
    Unfinished,
    Device,
    Corrupt,
    Read,
    Timeout,
    Cancelled,
    Request,
    Target,
    Outside,
    Format,
}

#[derive(Clone)]
pub(super) struct Load {
    pub delivery: Delivery,
    pub region: u32,
    pub moved: Option<(Region, Offset)>,
    pub timeout: u32,
}

enum Status {
    /// The pin that tells the loader of an error.
    Selectmap { init_b: Pin, drive: Pin },
    /// The harness's view of our Verilog model of the primitive.
    Icap { idcode: Pin, offered: Pin, available: Pin, status: Pin },
}

pub(super) struct Rig<'a> {
    pub core: &'a Loader,
    pub dut: &'a mut Dut,
    pub rng: &'a mut Rng,
    pub port: ConfigPort,
    pub supply: Supply,
    /// Whether another configuration interface has taken the port over.
    pub preempted: bool,
    pub loads: u32,
    idcode: u32,
    master: Box<dyn Master>,
    status: Status,
    /// Select, direction and data.
    pins: [Pin; 3],
    rst: Pin,
    irq: Pin,
    decouple: Pin,
    region_reset: Pin,
    /// The regions whose last load failed, and the one that is being loaded.
    broken: u64,
    loading: u64,
    was_decoupled: u64,
}

impl<'a> Rig<'a> {
    pub fn new(core: &'a Loader, dut: &'a mut Dut, rng: &'a mut Rng, idcode: u32) -> Result<Self> {
        let (prefix, status) = if core.port == Port::Selectmap {
            let (init_b, drive) =
                (dut.port("selectmap_init_b", 1)?, dut.port("selectmap_drive", 1)?);
            ("selectmap", Status::Selectmap { init_b, drive })
        } else {
            let pin = |name, width| dut.port(&format!("device_{name}"), width);
            let (idcode, offered) = (pin("idcode", 28)?, pin("offered", 1)?);
            (
                "device",
                Status::Icap {
                    idcode,
                    offered,
                    available: pin("available", 1)?,
                    status: pin("status", 4)?,
                },
            )
        };
        let pin = |name, width| dut.port(&format!("{prefix}_{name}"), width);
        let mut rig = Self {
            core,
            port: ConfigPort::new(idcode, core.relocator.as_ref().map(|it| it.device.clone())),
            supply: Supply::new(core, dut)?,
            preempted: false,
            loads: 0,
            idcode,
            master: match core.registers {
                Registers::Axi4Lite => Box::new(AxiLite::new(dut, "s_axi_", ADDRESS_BITS)?),
                Registers::Wishbone => Box::new(Wishbone::new(dut, "wb_", ADDRESS_BITS, true)?),
            },
            status,
            pins: [pin("csi_b", 1)?, pin("rdwr_b", 1)?, pin("d", core.port_width)?],
            rst: dut.port("rst", 1)?,
            irq: dut.port("irq", 1)?,
            decouple: dut.port("decouple", core.regions)?,
            region_reset: dut.port("region_reset", core.regions)?,
            broken: 0,
            loading: 0,
            was_decoupled: 0,
            dut,
            rng,
        };
        rig.reset()?;
        Ok(rig)
    }

    /// Resets the loader with its bus and its supply, but not the device.
    pub fn reset(&mut self) -> Result<()> {
        self.master.clear();
        self.supply = Supply::new(self.core, self.dut)?;
        self.dut.set_bit(self.rst, true);
        self.drive();
        self.watch_port()?;
        self.dut.edge();
        self.dut.set_bit(self.rst, false);
        self.broken |= std::mem::take(&mut self.loading);
        ensure!(self.read(STATUS)? == 0, "STATUS is not zero after a reset");
        ensure!(
            self.read(TIMEOUT)? == self.core.timeout,
            "TIMEOUT is not the spec's after a reset"
        );
        self.write(INTERRUPT, 1)
    }

    fn drive(&mut self) {
        self.master.drive(self.dut, self.rng, 20);
        self.supply.drive(self.dut, self.rng);
        match self.status {
            Status::Selectmap { init_b, .. } => self.dut.set_bit(init_b, !self.port.error),
            Status::Icap { idcode, offered, .. } => {
                self.dut.set(idcode, (self.idcode & Device::IDCODE_MASK).into());
                self.dut.set_bit(offered, !self.preempted);
            }
        }
        self.dut.settle();
    }

    fn watch_port(&mut self) -> Result<()> {
        let [deselected, reading, data] = self.pins.map(|pin| self.dut.get(pin));
        let (words, mut selected) = (self.port.words.len(), deselected == 0);
        if let Status::Icap { available, status, .. } = self.status {
            selected &= self.dut.bit(available);
            let (theirs, ours) = (self.dut.get(status), self.port.status());
            ensure!(theirs == ours, "the primitive's model has status {theirs:X}, not {ours:X}");
        }
        self.port.edge(selected, reading == 1, data as u32, self.core.port_width)?;
        let (wrote, decoupled) = (self.port.words.len() > words, self.dut.get(self.decouple));
        if let Status::Selectmap { drive, .. } = self.status {
            let driven = self.dut.bit(drive);
            ensure!(
                if wrote { driven } else { !(driven && selected && reading == 1) },
                "selectmap_drive is wrong"
            );
        }
        ensure!(
            !wrote || decoupled & self.loading != 0,
            "a word was written to a region that is not decoupled"
        );
        ensure!(
            decoupled & !self.loading == self.broken & !self.loading,
            "another region's decouple changed"
        );
        let resets = decoupled | std::mem::replace(&mut self.was_decoupled, decoupled);
        ensure!(
            self.dut.get(self.region_reset) == resets,
            "region_reset does not outlast decouple by a cycle"
        );
        Ok(())
    }

    /// One cycle, and the reply in it: `Some(None)` is a bus error.
    pub fn step(&mut self) -> Result<Option<Option<u32>>> {
        self.drive();
        self.supply.sample(self.dut)?;
        self.watch_port()?;
        let reply = self.master.sample(self.dut)?.pop();
        self.dut.edge();
        Ok(reply.map(|reply| reply.data))
    }

    pub fn access(&mut self, request: Request) -> Result<Option<u32>> {
        self.master.push(request);
        let limit = self.dut.cycle() + 1000;
        loop {
            if let Some(reply) = self.step()? {
                return Ok(reply);
            }
            ensure!(self.dut.cycle() < limit, "no reply to {request:x?}");
        }
    }

    pub fn read(&mut self, address: u32) -> Result<u32> {
        let reply = self.access(Request::read(address))?;
        ensure!(reply.is_some(), "reading register {address:#x} is a bus error");
        Ok(reply.unwrap_or(0))
    }

    pub fn write(&mut self, address: u32, value: u32) -> Result<()> {
        let reply = self.access(Request::write(address, value))?;
        ensure!(reply.is_some(), "writing register {address:#x} is a bus error");
        Ok(())
    }

    pub fn start(&mut self, load: &Load) -> Result<()> {
        let pair = |high: i64, low: i64| (high as u32) << 16 | low as u32 & 0xFFFF;
        if self.core.source == Source::Axi4 {
            self.write(ADDRESS, load.delivery.address)?;
            self.write(LENGTH, load.delivery.file.len() as u32)?;
        } else {
            self.supply = Supply::new(self.core, self.dut)?;
        }
        if let Some((from, offset)) = load.moved {
            self.write(OFFSET, pair(offset.rows, offset.columns))?;
            self.write(COLUMNS, pair(from.last_column.into(), from.first_column.into()))?;
            self.write(ROWS, pair(from.last_row.into(), from.first_row.into()))?;
        }
        self.write(TIMEOUT, load.timeout)?;
        (self.supply.delivery, self.supply.sent) = (load.delivery.clone(), 0);
        self.port.frames.clear();
        self.port.words.clear();
        self.loading = if load.region < self.core.regions { 1 << load.region } else { 0 };
        self.loads += 1;
        self.write(CONTROL, load.region << 8 | u32::from(load.moved.is_some()) << 2 | 1)
    }

    /// Waits for the interrupt. Gives the cause, and the cycles that the load took.
    pub fn finish(&mut self, load: &Load) -> Result<(Cause, u32)> {
        let limit = self.dut.cycle() + u64::from(load.timeout) + 10;
        while !self.dut.bit(self.irq) {
            ensure!(self.dut.cycle() < limit, "no interrupt within the time limit");
            self.step()?;
        }
        let status = self.read(STATUS)?;
        let cause = Cause::from_repr(status as usize >> 8);
        let flags = if cause == Some(Cause::None) { 0b1010 } else { 0b1100 };
        ensure!(cause.is_some() && status & 0xFF == flags, "STATUS is {status:#x} after a load");
        let cause = cause.unwrap_or(Cause::None);
        match (cause, std::mem::take(&mut self.loading)) {
            (Cause::Request, _) => {}
            (Cause::None, region) => self.broken &= !region,
            (_, region) => self.broken |= region,
        }
        let decoupled = self.read(DECOUPLED)?;
        ensure!(u64::from(decoupled) == self.broken, "DECOUPLED is {decoupled:#x} after {cause:?}");
        let gave_up = matches!(cause, Cause::Request | Cause::Timeout | Cause::Cancelled);
        ensure!(gave_up || self.supply.is_drained(), "the file was not drained after {cause:?}");
        self.write(STATUS, 8)?;
        let cycles = self.read(CYCLES)?;
        self.step()?;
        ensure!(!self.dut.bit(self.irq), "the interrupt stays after its acknowledgement");
        Ok((cause, cycles))
    }
}
