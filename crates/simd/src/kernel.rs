//! Choosing an instruction set, and running a job on it.

use crate::vector::{BLOCK, Vector};
#[cfg(target_arch = "x86_64")]
use crate::x86::{Avx2, Avx512};
use crate::{AsciiSet, Codes, PairState, Pairs, Run, Scheme, ShiftedCodes, Singles, utf8};

/// Bytes that must pass the scalar loop before a block is tried, where a fault is likely.
const WARY: usize = 12;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// One conversion, written once as a scalar loop and once over any [`Vector`].
pub(crate) trait Job {
    /// Converts characters until one stops it or at least `limit` bytes have been read.
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run;

    /// Converts blocks for as long as it can prove them. It may give up at any point.
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run;
}

impl Kernel {
    /// The scalar twins, which run anywhere.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// Every kernel that this processor can run, slowest first.
    pub fn available() -> impl DoubleEndedIterator<Item = Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// The fastest kernel that this processor can run.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        let detect = || Self::available().next_back().unwrap_or(Self::PORTABLE);
        #[cfg(feature = "std")]
        {
            static BEST: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
            *BEST.get_or_init(detect)
        }
        #[cfg(not(feature = "std"))]
        detect()
    }

    /// `portable`, `avx2` or `avx512`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    /// Decodes ASCII mixed with a two-byte set.
    #[inline]
    pub fn pairs(
        self,
        pairs: &Pairs,
        state: &mut PairState,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        // Just after a fault, a segment is out of step and the next fault is near.
        let is_seven_bit = !matches!(pairs.scheme, Scheme::HighBit);
        let is_wary = state.wide || is_seven_bit && input.first() >= Some(&0x80);
        let (job, mut run) = (&mut (pairs, state), Run::default());
        if is_wary {
            run = job.scalar(input, output, WARY);
            if run.read < WARY {
                return run;
            }
        }
        run += self.run(job, &input[run.read..], &mut output[run.written..]);
        run
    }

    /// Decodes single-byte sets. `invoked` is the index in [`Singles::right`] of the set in GR.
    #[inline]
    pub fn singles(
        self,
        singles: &Singles,
        invoked: &mut usize,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        self.run(&mut (singles, invoked), input, output)
    }

    /// Encodes UTF-8 as ASCII mixed with one other set.
    #[inline]
    pub fn encode(
        self,
        codes: &Codes,
        state: &mut PairState,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        self.run(&mut (codes, state), input, output)
    }

    /// Encodes UTF-8 as ASCII and three single-byte sets. `invoked` is 0 to 2, for G1 to G3 in GR.
    #[inline]
    pub fn encode_shifted(
        self,
        codes: &ShiftedCodes,
        invoked: &mut usize,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        self.run(&mut (codes, invoked), input, output)
    }

    /// Copies valid UTF-8 whose ASCII bytes are all in `plain`.
    #[inline]
    pub fn utf8(self, plain: AsciiSet, input: &[u8], output: &mut [u8]) -> Run {
        self.run(&mut utf8::Copy(plain), input, output)
    }

    /// The scalar loop takes over wherever the vectors give up, and for longer each time that they
    /// get nowhere.
    #[inline]
    pub(crate) fn run(self, job: &mut impl Job, input: &[u8], output: &mut [u8]) -> Run {
        let mut limit = if self == Self::PORTABLE { usize::MAX } else { BLOCK / 2 };
        let mut run = Run::default();
        loop {
            let proved = self.blocks(job, &input[run.read..], &mut output[run.written..]);
            run += proved;
            if run.read == input.len() {
                return run;
            }
            limit = if proved.read < BLOCK { limit.saturating_mul(2) } else { BLOCK };
            let step = job.scalar(&input[run.read..], &mut output[run.written..], limit);
            run += step;
            if step.read < limit {
                return run;
            }
        }
    }

    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    #[inline]
    fn blocks(self, job: &mut impl Job, input: &[u8], output: &mut [u8]) -> Run {
        match self.0 {
            Level::Portable => Run::default(),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(avx2) => avx2.run(job, input, output),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(avx512) => avx512.run(job, input, output),
        }
    }
}
