//! The instruction sets of x86-64. All of the crate's `unsafe` is here.

/// Defines a type whose values prove that the processor has the given features.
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
                job: &mut impl crate::kernel::Job,
                input: &[u8],
                output: &mut [u8],
            ) -> crate::Run {
                $(#[target_feature(enable = $feature)])+
                fn enabled(
                    proof: $name,
                    job: &mut impl crate::kernel::Job,
                    input: &[u8],
                    output: &mut [u8],
                ) -> crate::Run {
                    job.blocks(proof, input, output)
                }
                // SAFETY: `self` came from `detect`, which found every feature.
                unsafe { enabled(self, job, input, output) }
            }
        }
    };
}

mod avx2;
mod avx512;

pub(crate) use avx2::Avx2;
pub(crate) use avx512::Avx512;
