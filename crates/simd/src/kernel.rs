//! Choosing an instruction set, and running a job on it.

use crate::arch::InstructionSet;
use crate::job::{self, Job};
use crate::{
    AsciiSet, Codes, PairState, Pairs, Run, ShiftedCodes, Singles, UnicodeForm, unicode, utf8,
};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Option<InstructionSet>);

impl Kernel {
    /// The scalar twins, which run anywhere.
    pub const PORTABLE: Self = Self(None);

    /// Every kernel that this processor can run, starting with the portable one.
    pub fn available() -> impl DoubleEndedIterator<Item = Self> {
        core::iter::once(None).chain(InstructionSet::available().map(Some)).map(Self)
    }

    /// The fastest kernel that this processor can run.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        #[cfg(feature = "std")]
        {
            static BEST: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
            *BEST.get_or_init(|| Self(InstructionSet::best()))
        }
        #[cfg(not(feature = "std"))]
        Self(InstructionSet::best())
    }

    /// `portable`, `avx2`, `avx512` or `neon`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self.0 {
            None => "portable",
            Some(set) => set.name(),
        }
    }

    /// Decodes ASCII mixed with a two-byte set.
    #[inline(always)]
    pub fn pairs(
        self,
        pairs: &Pairs,
        state: &mut PairState,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        self.run(&mut (pairs, state), input, output)
    }

    /// Decodes single-byte sets. `invoked` is the index in [`Singles::right`] of the set in GR.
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
    pub fn utf8(self, plain: AsciiSet, input: &[u8], output: &mut [u8]) -> Run {
        self.run(&mut utf8::Copy(plain), input, output)
    }

    /// Decodes the valid characters of `form`.
    pub fn decode_unicode(self, form: UnicodeForm, input: &[u8], output: &mut [u8]) -> Run {
        self.run(&mut unicode::Decode(form), input, output)
    }

    /// Encodes valid UTF-8 in `form`.
    pub fn encode_unicode(self, form: UnicodeForm, input: &[u8], output: &mut [u8]) -> Run {
        self.run(&mut unicode::Encode(form), input, output)
    }

    #[inline(always)]
    fn run(self, job: &mut impl Job, input: &[u8], output: &mut [u8]) -> Run {
        match self.0 {
            None => job::by_fields(&job.scalar(input, output, usize::MAX)),
            Some(set) => job::alternate(
                job,
                input,
                output,
                #[inline(always)]
                |job, input, output| set.run(job, input, output),
            ),
        }
    }
}
