//! What a kernel runs.

use crate::Run;
use crate::lanes::Lanes;
use crate::vector::{BLOCK, Vector, load_alone};

/// Bytes that must pass the scalar loop before a block is tried, where a fault is likely.
const SCALAR_BYTES_AFTER_FAULT: usize = 12;

/// One conversion, written once as a scalar loop and once over any [`Vector`].
pub(crate) trait Job {
    /// Converts characters until one stops it or at least `limit` bytes have been read.
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run;

    /// Converts blocks for as long as it can prove them. It may give up at any point.
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run;

    /// As [`blocks`](Self::blocks), for a job that has a faster way with [`Lanes`]. `vector` is
    /// the widest instruction set of the processor, which may be `isa` itself.
    #[inline(always)]
    fn lanes(
        &mut self,
        vector: impl Vector,
        _isa: impl Lanes,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        self.blocks(vector, input, output)
    }

    /// Whether it will probably stop within a few bytes of `input`.
    #[inline(always)]
    fn expects_fault(&self, _input: &[u8]) -> bool {
        false
    }

    /// Whether it is sure to take nothing of `input`. This is only to spare the scalar loop a call.
    #[inline(always)]
    fn refuses(&self, input: &[u8]) -> bool {
        input.is_empty()
    }
}

/// Runs `job` by `blocks`. The scalar loop takes over wherever the vectors give up, and for longer
/// each time that they get nowhere.
#[inline(always)]
pub(crate) fn alternate<J: Job>(
    job: &mut J,
    input: &[u8],
    output: &mut [u8],
    mut blocks: impl FnMut(&mut J, &[u8], &mut [u8]) -> Run,
) -> Run {
    let mut run = Run::default();
    if job.expects_fault(input) {
        run = by_fields(&job.scalar(input, output, SCALAR_BYTES_AFTER_FAULT));
        if run.read < SCALAR_BYTES_AFTER_FAULT {
            return run;
        }
    }
    let mut limit = BLOCK / 2;
    loop {
        let proved = by_fields(&blocks(job, &input[run.read..], &mut output[run.written..]));
        run += proved;
        if job.refuses(&input[run.read..]) {
            return run;
        }
        limit = if proved.read < BLOCK { limit.saturating_mul(2) } else { BLOCK };
        let step = by_fields(&job.scalar(&input[run.read..], &mut output[run.written..], limit));
        run += step;
        if step.read < limit {
            return run;
        }
    }
}

/// Reads the result of a call as it was stored. A wider load would wait for the stores to finish.
#[inline(always)]
pub(crate) fn by_fields(Run { read, written, lines }: &Run) -> Run {
    Run { read: load_alone(read), written: load_alone(written), lines: load_alone(lines) }
}
