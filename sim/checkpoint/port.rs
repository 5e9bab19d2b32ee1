//! What the bench asks of a checkpoint port, whichever protocol it speaks, and the two streams.

use fastrand::Rng;

use crate::generators::checkpoint::Checkpoint;
use crate::host::Result;
use crate::sim::axis::{Beat, Receiver, Sender};
use crate::sim::verilator::Pin;
use crate::sim::{Dut, ensure};

/// One request, and how far it has come.
#[derive(Default)]
pub(super) struct Job {
    pub save: bool,
    /// The words to restore; none if it is a plain save.
    pub image: Vec<u64>,
    /// Whether the save and the restore are one swap.
    pub swap: bool,
    /// Whether the image is to be refused.
    pub is_bad: bool,
    /// Whether the bench makes the port wait at random.
    pub stalling: bool,

    pub request: Stage,
    pub received: Vec<u64>,
    /// The words that have been read; a bus may read them in any order.
    pub moved: usize,
    pub sent: usize,
    pub done: bool,
}

/// Whether an earlier edge has taken the request.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    #[default]
    NotYet,
    /// It is somewhere on a bus.
    Maybe,
    Taken,
}

/// A cycle is: [`Port::drive`], settle, [`Port::sample`], edge. With no job, or one that is done,
/// the port is idle.
pub(super) trait Port {
    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, job: Option<&Job>);
    fn sample(&mut self, dut: &Dut, job: Option<&mut Job>) -> Result<()>;
    /// Forgets the job, as `ckpt_rst` does.
    fn reset(&mut self);
}

pub(super) struct Streams {
    words: usize,
    /// Save, restore, and swap if there is one.
    requests: Vec<Pin>,
    busy: Pin,
    sender: Sender,
    receiver: Receiver,
}

impl Streams {
    pub fn new(dut: &Dut, core: &Checkpoint) -> Result<Self> {
        let names = &["ckpt_save", "ckpt_restore", "ckpt_swap"][..2 + usize::from(core.swap)];
        let width = core.layout.map.width as u32;
        Ok(Self {
            words: core.layout.map.words,
            requests: names.iter().map(|name| dut.port(name, 1)).collect::<Result<_>>()?,
            busy: dut.port("ckpt_busy", 1)?,
            sender: Sender::new(dut, "ckpt_s_axis", width)?,
            receiver: Receiver::new(dut, "ckpt_m_axis", width, false)?,
        })
    }
}

impl Port for Streams {
    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, job: Option<&Job>) {
        let wanted = match job.filter(|job| job.request == Stage::NotYet) {
            Some(job) => [job.save && !job.swap, !job.image.is_empty() && !job.swap, job.swap],
            // Requests that come while it is busy must be ignored.
            None => [(); 3].map(|()| dut.bit(self.busy) && rng.u8(..) < 32),
        };
        self.requests.iter().zip(wanted).for_each(|(&pin, level)| dut.set_bit(pin, level));
        let beat = job.and_then(|job| {
            let last = job.sent + 1 == job.image.len();
            job.image.get(job.sent).map(|&data| Beat { data, keep: !0, last })
        });
        let stalling = job.is_none_or(|job| job.stalling);
        self.sender.drive(dut, rng, beat, stalling);
        self.receiver.drive(dut, rng, stalling);
    }

    fn sample(&mut self, dut: &Dut, job: Option<&mut Job>) -> Result<()> {
        let (busy, beat) = (dut.bit(self.busy), self.receiver.take(dut)?);
        let offers = beat.is_some() || self.receiver.is_holding();
        let taken = self.sender.taken(dut);
        ensure!(busy || !(offers || taken), "a stream moves while ckpt_busy is low");
        let Some(job) = job else {
            ensure!(!busy, "ckpt_busy is high with no request");
            return Ok(());
        };
        let due = if job.save && !(job.swap && job.is_bad) { self.words } else { 0 };
        ensure!(!offers || job.received.len() < due, "a beat is offered that is part of no image");
        if let Some(Beat { data, last, .. }) = beat {
            job.received.push(data);
            job.moved += 1;
            let count = job.received.len();
            ensure!(last == (count == due), "tlast is {} on word {count} of {due}", u8::from(last));
        }
        job.sent += usize::from(taken);
        job.done = job.request == Stage::Taken && !busy;
        job.request = Stage::Taken;
        let is_whole = job.received.len() == due && job.sent == job.image.len();
        ensure!(!job.done || is_whole, "ckpt_busy is low before the image has moved");
        Ok(())
    }

    fn reset(&mut self) {
        self.receiver.reset();
    }
}
