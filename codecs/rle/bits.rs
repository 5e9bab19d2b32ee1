//! Run lengths of single bits. Toggle RLE and Golomb's code differ only in their tokens.

use fastrand::Rng;

use crate::codecs::{Output, damaged, packed};
use crate::host::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BitCode {
    /// A run is equal bits, and the next run has the other value.
    Toggle,
    /// A run is zeros and the one after them.
    Golomb { group: u32 },
}

/// A prefix and a number `x` of `extra` bits. They stand for `(base + x + 1) << scale` bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Token {
    pub prefix: u32,
    pub prefix_bits: u32,
    pub extra: u32,
    /// A multiple of `1 << extra`, so that a core needs no adder.
    pub base: u32,
    pub scale: u32,
}

impl Token {
    const fn ending(prefix: u32, prefix_bits: u32, extra: u32, base: u32) -> Self {
        Self { prefix, prefix_bits, extra, base, scale: 0 }
    }

    const fn continuing(prefix: u32, prefix_bits: u32, extra: u32, scale: u32) -> Self {
        Self { prefix, prefix_bits, extra, base: 0, scale }
    }

    pub fn ends_run(self) -> bool {
        self.scale == 0
    }

    pub fn bits(self) -> u32 {
        self.prefix_bits + self.extra
    }

    pub fn run(self, x: u32) -> u32 {
        (self.base + x + 1) << self.scale
    }

    pub fn longest_run(self) -> u32 {
        self.run((1 << self.extra) - 1)
    }

    fn put(self, x: u32, writer: &mut packed::Writer) {
        writer.put(self.prefix << self.extra | x, self.bits());
    }
}

/// Bitstreams are long runs of zeros between short ones of ones, so each has its own tokens.
const ZEROS: [Token; 5] = [
    Token::ending(0b00, 2, 0, 0),
    Token::ending(0b010, 3, 0, 1),
    Token::ending(0b011, 3, 1, 2),
    Token::ending(0b10, 2, 5, 0),
    Token::continuing(0b11, 2, 5, 5),
];
const ONES: [Token; 5] = [
    Token::ending(0b0, 1, 0, 0),
    Token::ending(0b10, 2, 0, 1),
    Token::ending(0b110, 3, 1, 2),
    Token::ending(0b1110, 4, 3, 0),
    Token::continuing(0b1111, 4, 3, 3),
];

impl BitCode {
    /// The tokens for runs of zeros, then any for runs of ones. The last of each continues a run.
    pub fn tokens(self) -> Vec<Vec<Token>> {
        match self {
            Self::Toggle => vec![ZEROS.to_vec(), ONES.to_vec()],
            Self::Golomb { group } => {
                let tail = group.ilog2();
                vec![vec![Token::ending(0, 1, tail, 0), Token::continuing(1, 1, 0, tail)]]
            }
        }
    }

    pub fn longest_token(self) -> u32 {
        self.tokens().concat().into_iter().map(Token::bits).max().unwrap_or(0)
    }

    /// The zeros that are put before the payload, so that its first run is one of zeros.
    pub fn lead(self) -> u32 {
        u32::from(self == Self::Toggle)
    }

    pub(super) fn encode(self, payload: &[u8], stream: &mut Vec<u8>) {
        let (tables, mut writer) = (self.tokens(), packed::Writer::new(stream, 1));
        let mut turns = tables.iter().cycle();
        let mut put = |run| turns.next().map_or((), |tokens| put_run(tokens, run, &mut writer));
        let (mut run, mut previous) = (u64::from(self.lead()), 0);
        for (byte, bits) in payload.iter().map(|&byte| (byte, 8)).chain([(0x80, 1)]) {
            // A mark is a toggle run's first bit, or a Golomb run's last.
            let (mut marks, inclusive) = match self {
                Self::Toggle => (byte ^ (byte >> 1 | previous << 7), 0),
                Self::Golomb { .. } => (byte, 1),
            };
            let mut at = 0;
            while marks.leading_zeros() < bits {
                let mark = marks.leading_zeros();
                put(run + u64::from(mark + inclusive - at));
                (run, at, marks) = (0, mark + inclusive, marks ^ 0x80 >> mark);
            }
            (run, previous) = (run + u64::from(bits - at), byte);
        }
        if run > 0 {
            put(run);
        }
        writer.finish();
    }

    pub(super) fn decode(self, stream: &[u8], output: &mut Output) -> Result<()> {
        let (tables, mut reader) =
            (self.tokens(), packed::Reader::new(stream, 1, self.longest_token())?);
        let (mut turn, mut skip) = (0, self.lead());
        let (mut recent, mut waiting, mut is_empty) = (0_u8, 0, true);
        while !reader.is_empty() {
            let token = next_token(&tables[turn], &mut reader)?;
            let run = token.run(reader.get(token.extra)?);
            for place in std::mem::take(&mut skip)..run {
                let bit = match self {
                    Self::Toggle => turn == 1,
                    Self::Golomb { .. } => token.ends_run() && place == run - 1,
                };
                (recent, waiting) = (recent << 1 | u8::from(bit), (waiting + 1) % 8);
                if waiting == 0 {
                    output.word(recent.into())?;
                    is_empty = false;
                }
            }
            output.step(reader.step(run));
            turn = (turn + usize::from(token.ends_run())) % tables.len();
        }
        if is_empty || waiting != 1 || recent & 1 != 1 {
            return Err(damaged("it does not end with whole bytes and a 1"));
        }
        Ok(())
    }

    /// Runs that set each bit of each token.
    pub(super) fn every_run(self, rng: &mut Rng) -> Vec<u8> {
        let tokens = self.tokens().concat();
        let edges = |token: &Token| {
            let token = *token;
            (0..=token.extra).flat_map(move |bit| [1, 2].map(|n| token.run((1 << bit) - 1) + n))
        };
        let runs: Vec<u32> = tokens.iter().flat_map(edges).chain(1..40).collect();
        let mut bits = Vec::new();
        for &run in &runs {
            bits.extend((0..run).map(|_| 0));
            let ones = if self == Self::Toggle { runs[rng.usize(..runs.len())] } else { 1 };
            bits.extend((0..ones).map(|_| 1));
        }
        bits.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect()
    }
}

pub(super) fn put_run(tokens: &[Token], mut run: u64, writer: &mut packed::Writer) {
    loop {
        let fits = |token: &&Token| token.ends_run() && run <= token.longest_run().into();
        if let Some(token) = tokens.iter().find(fits) {
            return token.put(run as u32 - 1 - token.base, writer);
        }
        let token = tokens[tokens.len() - 1];
        let units = ((run - 1) >> token.scale).min(1 << token.extra);
        token.put(units as u32 - 1, writer);
        run -= units << token.scale;
    }
}

/// Every row of bits starts with exactly one of the prefixes.
fn next_token(tokens: &[Token], reader: &mut packed::Reader) -> Result<Token> {
    let (mut prefix, mut bits) = (0, 0);
    loop {
        (prefix, bits) = (prefix << 1 | reader.get(1)?, bits + 1);
        if let Some(token) = tokens.iter().find(|it| (it.prefix, it.prefix_bits) == (prefix, bits))
        {
            return Ok(*token);
        }
    }
}
