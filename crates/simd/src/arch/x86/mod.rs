//! The instruction sets of x86-64.

/// Defines a type whose values prove that the processor has the given features, which
/// include those of [`Avx2`].
macro_rules! instruction_set {
    ($name:ident, $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) struct $name(());

        impl $name {
            pub(crate) fn detect() -> Option<Self> {
                #[cfg(feature = "std")]
                let present = $(std::is_x86_feature_detected!($feature))&&+;
                #[cfg(not(feature = "std"))]
                let present = cfg!(all($(target_feature = $feature),+));
                present.then_some(Self(()))
            }

            /// Runs the vector half of `job`, compiled for these features.
            pub(crate) fn run(
                self,
                job: &mut impl crate::job::Job,
                input: &[u8],
                output: &mut [u8],
            ) -> crate::Run {
                $(#[target_feature(enable = $feature)])+
                fn enabled(
                    proof: $name,
                    job: &mut impl crate::job::Job,
                    input: &[u8],
                    output: &mut [u8],
                ) -> crate::Run {
                    job.lanes(proof, super::Avx2::enabled(), input, output)
                }
                // SAFETY: `self` came from `detect`, which found every feature.
                unsafe { enabled(self, job, input, output) }
            }
        }
    };
}

mod avx2;
mod avx512;

// The tests compile `avx512` a second time, with a model under this name.
use core::arch::x86_64 as intrinsics;

use avx2::Avx2;
use avx512::Avx512;

use crate::Run;
use crate::job::Job;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InstructionSet {
    Avx2(Avx2),
    Avx512(Avx512),
}

impl InstructionSet {
    pub fn available() -> impl DoubleEndedIterator<Item = Self> {
        [Avx2::detect().map(Self::Avx2), Avx512::detect().map(Self::Avx512)].into_iter().flatten()
    }

    #[inline]
    pub fn best() -> Option<Self> {
        Self::available().next_back()
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Avx2(_) => "avx2",
            Self::Avx512(_) => "avx512",
        }
    }

    #[inline]
    pub fn run(self, job: &mut impl Job, input: &[u8], output: &mut [u8]) -> Run {
        match self {
            Self::Avx2(avx2) => avx2.run(job, input, output),
            Self::Avx512(avx512) => avx512.run(job, input, output),
        }
    }
}
