//! The configuration CRC: CRC-32C over 32 bits of data and then 5 of the register's address.

use super::{Write, command, register};

const POLYNOMIAL: u32 = 0x82F6_3B78;

/// What each byte of the sum becomes after a whole write.
static BYTES: [[u32; 256]; 4] = [table(0, 37), table(8, 37), table(16, 37), table(24, 37)];
static ADDRESSES: [u32; 256] = table(0, 5);

const fn table(position: u32, steps: u32) -> [u32; 256] {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut sum, mut step) = ((byte as u32) << position, 0);
        while step < steps {
            sum = sum >> 1 ^ ((sum & 1) * POLYNOMIAL);
            step += 1;
        }
        table[byte] = sum;
        byte += 1;
    }
    table
}

/// The sum after one more write. It is linear in all three arguments.
pub(crate) fn advance(sum: u32, register: u32, value: u32) -> u32 {
    let bytes = (sum ^ value).to_le_bytes().into_iter().zip(&BYTES);
    bytes.fold(ADDRESSES[register as usize & 31], |sum, (byte, table)| sum ^ table[byte as usize])
}

/// Whether the sum is zero after this write.
pub(crate) fn clears(write: &Write) -> bool {
    write.register == register::CRC
        || (write.register == register::CMD && write.value & 31 == command::RCRC)
}
