//! What a bench needs of a 32-bit bus master, whichever protocol it speaks.

use fastrand::Rng;

use super::Dut;
use crate::host::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Request {
    /// Counts bytes.
    pub address: u32,
    /// The data of a write.
    pub write: Option<u32>,
    pub byte_enable: u8,
}

impl Request {
    pub fn read(address: u32) -> Self {
        Self { address, write: None, byte_enable: 0xF }
    }

    pub fn write(address: u32, data: u32) -> Self {
        Self { write: Some(data), ..Self::read(address) }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reply {
    pub request: Request,
    /// `None` is a bus error. A write's data means nothing.
    pub data: Option<u32>,
    /// The cycle in which the request first stood on the port.
    pub offered: u64,
}

/// A cycle is: [`Master::drive`], settle, [`Master::sample`], edge.
///
/// Writes keep their order, and so do reads. AXI4-Lite lets one kind pass the other.
pub(crate) trait Master {
    /// Queues a request.
    fn push(&mut self, request: Request);

    /// Sets the inputs. Each handshake is put off with a chance of `pauses` in 100.
    fn drive(&mut self, dut: &mut Dut, rng: &mut Rng, pauses: u8);

    /// The replies of this cycle. A breach of the protocol is a failed check.
    fn sample(&mut self, dut: &Dut) -> Result<Vec<Reply>>;

    /// Forgets every request, so that the next cycle is idle. That is for a reset; in Wishbone it
    /// also abandons a bus cycle.
    fn clear(&mut self);
}
