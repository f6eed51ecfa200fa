//! Running one job on every kernel, and making sure that each did some of the work.

use std::cell::RefCell;
use std::fmt::Debug;
use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::model::Avx512;
use crate::Run;
use crate::arch::InstructionSet;
use crate::job::{self, Job};

#[derive(Clone, Copy)]
enum Twin {
    Processor(InstructionSet),
    Avx512Model,
}

impl Twin {
    fn name(self) -> &'static str {
        match self {
            Self::Processor(set) => set.name(),
            Self::Avx512Model => "avx512 (model)",
        }
    }
}

/// Checks `case` on many `values`, and prints which kernels ran.
///
/// A kernel whose vectors took nothing would agree with the scalar loop whatever its faults, so
/// each must have converted a third of the bytes by vectors.
pub fn compare<S: Strategy>(name: &str, values: S, case: impl Fn(&mut Comparison, S::Value)) {
    let model = std::env::var_os("ISO2022_WITHOUT_MODEL").is_none().then_some(Twin::Avx512Model);
    let twins = InstructionSet::available().map(Twin::Processor).chain(model);
    let twins: Vec<_> = twins.map(|twin| (twin, 0)).collect();
    assert!(!twins.is_empty(), "there is no kernel to compare");
    let comparison = RefCell::new(Comparison { twins, read: 0, room: 0 });
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(2022), None);
    let mut runner =
        TestRunner::new(Config { rng_seed, failure_persistence, ..Config::with_cases(64) });
    let rooms = prop_oneof![3 => Just(20_000), 1 => 1..1500_usize];
    let result = runner.run(&(values, rooms), |(value, room)| {
        let comparison = &mut comparison.borrow_mut();
        comparison.room = room;
        case(comparison, value);
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{name}: {error}"));

    let Comparison { twins, read, .. } = comparison.into_inner();
    let share = |&(twin, taken): &(Twin, usize)| format!("{} {}%", twin.name(), 100 * taken / read);
    let shares = twins.iter().map(share).collect::<Vec<_>>().join(", ");
    // The test harness hides what `eprintln!` writes.
    let report = format!("{name}: {read} bytes, of which by vectors: {shares}\n");
    std::io::stderr().write_all(report.as_bytes()).unwrap();
    assert!(twins.iter().all(|&(_, taken)| 3 * taken >= read), "{report}");
}

pub struct Comparison {
    /// Each with the bytes that its vectors have converted.
    twins: Vec<(Twin, usize)>,
    /// The bytes that the scalar loop has converted.
    read: usize,
    /// The size of the output.
    room: usize,
}

/// One call of one kernel.
pub struct Turn<'a> {
    twin: Option<&'a mut (Twin, usize)>,
    input: &'a [u8],
    output: &'a mut [u8],
}

impl Turn<'_> {
    pub fn run(self, mut job: impl Job) -> Run {
        let Some((twin, taken)) = self.twin else {
            return job.scalar(self.input, self.output, usize::MAX);
        };
        job::alternate(&mut job, self.input, self.output, |job, input, output| {
            let run = match twin {
                Twin::Processor(set) => set.run(job, input, output),
                Twin::Avx512Model => job.blocks(Avx512, input, output),
            };
            *taken += run.read;
            run
        })
    }
}

impl Comparison {
    /// Runs `job` to the end of `input` on each kernel, skipping a byte wherever it stops.
    pub fn check<S: Copy + PartialEq + Debug>(
        &mut self,
        mut input: &[u8],
        mut state: S,
        job: impl Fn(Turn, &mut S) -> Run,
    ) {
        while !input.is_empty() {
            let result = |twin: Option<&mut (Twin, usize)>| {
                let (mut state, mut output) = (state, vec![0; self.room]);
                let run = job(Turn { twin, input, output: &mut output }, &mut state);
                output.truncate(run.written);
                (run, state, output)
            };
            let expected = result(None);
            for twin in &mut self.twins {
                assert_eq!(
                    result(Some(twin)),
                    expected,
                    "{} on {}",
                    twin.0.name(),
                    input.escape_ascii()
                );
            }
            self.read += expected.0.read;
            (input, state) = (&input[expected.0.read.max(1)..], expected.1);
        }
    }
}

#[test]
fn the_kernel_that_is_chosen_is_one_that_is_compared() {
    let best = InstructionSet::best();
    assert!(best.is_none_or(|best| InstructionSet::available().any(|set| set == best)));
    if cfg!(all(target_arch = "aarch64", target_endian = "little")) {
        assert_eq!(best.map(InstructionSet::name), Some("neon"));
    }
}
