//! One lane's bits.

#[derive(Default, Clone)]
pub(crate) struct BitQueue {
    /// The first bit is the top one of the first word.
    words: Vec<u64>,
    length: usize,
}

impl BitQueue {
    /// Appends the low `width` bits of a value that has no others.
    #[inline]
    pub fn put(&mut self, value: u64, width: u32) {
        let (index, used) = (self.length / 64, self.length as u32 % 64);
        self.length += width as usize;
        self.words.resize(index + 2, 0);
        let placed = u128::from(value).unbounded_shl(128 - used - width);
        self.words[index] |= (placed >> 64) as u64;
        self.words[index + 1] |= placed as u64;
    }

    pub fn bits(&self) -> usize {
        self.length
    }

    /// The bits from `at` on. Past the end they are zeros.
    #[inline]
    pub fn get(&self, at: usize, width: u32) -> u64 {
        let word = |index: usize| u128::from(self.words.get(index).copied().unwrap_or(0));
        let pair = word(at / 64) << 64 | word(at / 64 + 1);
        (pair << (at % 64)).unbounded_shr(128 - width) as u64
    }
}
