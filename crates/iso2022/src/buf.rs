//! Converting between the buffers of the `bytes` crate.

use bytes::{Buf, BufMut};

use crate::{Convert, Progress, Status};

/// A [`BufMut`] lends only uninitialised memory, so output passes through this much on the stack.
const SCRATCH: usize = 4096;

/// [`Convert`] on a [`Buf`] and a [`BufMut`]. Every converter has these methods.
///
/// ```
/// use bytes::{Buf, BytesMut};
/// use iso2022::{ConvertBuf, Decoder, Status};
///
/// let mut decoder = Decoder::new(&"euc-jp".parse()?);
/// let mut packets = Buf::chain(&b"\xc6\xfc\xcb"[..], &b"\xdc"[..]);
/// let mut text = BytesMut::new();
/// assert_eq!(decoder.convert_buf(&mut packets, &mut text, true), Status::InputEmpty);
/// assert_eq!(text, "日本");
/// # Ok::<(), iso2022::LabelError>(())
/// ```
pub trait ConvertBuf: Convert {
    /// Converts until `input` is empty, `output` is full, or there is a fault, and advances both.
    /// With `last`, no input follows this.
    #[must_use]
    fn convert_buf(
        &mut self,
        input: &mut impl Buf,
        output: &mut impl BufMut,
        last: bool,
    ) -> Status {
        loop {
            let status = fill(output, |room| {
                let chunk = input.chunk();
                let progress = self.convert(chunk, room, last && chunk.len() == input.remaining());
                input.advance(progress.read);
                progress
            });
            if status != Status::InputEmpty || !input.has_remaining() {
                return status;
            }
        }
    }

    /// Writes what is held back only in case more comes, as [`Convert::flush`] does.
    #[must_use]
    fn flush_buf(&mut self, output: &mut impl BufMut) -> Status {
        fill(output, |room| self.flush(room))
    }

    /// Ends the stream at the fault that was just reported, as [`Convert::stop`] does.
    #[must_use]
    fn stop_buf(&mut self, output: &mut impl BufMut) -> Status {
        fill(output, |room| self.stop(room))
    }
}

impl<C: Convert + ?Sized> ConvertBuf for C {}

/// Repeats `call` while only the scratch space holds it up.
fn fill(output: &mut impl BufMut, mut call: impl FnMut(&mut [u8]) -> Progress) -> Status {
    let mut scratch = [0; SCRATCH];
    loop {
        let room = output.remaining_mut();
        let Progress { written, status, .. } = call(&mut scratch[..room.min(SCRATCH)]);
        output.put_slice(&scratch[..written]);
        if status != Status::OutputFull || room <= SCRATCH {
            return status;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Decoder, Encoder};

    #[test]
    fn neither_chunks_nor_a_small_output_change_the_result() {
        let text = "日本語 text\n".repeat(1000);
        let bytes = crate::encode("iso-2022-jp", &text).unwrap().bytes;
        for (cut, room) in [(0, 1), (2, 7), (4, SCRATCH), (5, SCRATCH + 1), (9001, usize::MAX)] {
            let mut decoder = Decoder::new(&"iso-2022-jp".parse().unwrap());
            let (mut input, mut output) = (bytes[..cut].chain(&bytes[cut..]), Vec::new());
            while decoder.convert_buf(&mut input, &mut (&mut output).limit(room), true)
                == Status::OutputFull
            {}
            assert!(output == text.as_bytes(), "cut at {cut}, room for {room}");
        }
    }

    #[test]
    fn a_fault_leaves_the_rest_of_the_input() {
        let mut encoder = Encoder::new(&"iso-8859-1".parse().unwrap()).unwrap();
        let (mut input, mut output) = ("é☃a".as_bytes(), Vec::new());
        let status = encoder.convert_buf(&mut input, &mut output, false);
        assert!(matches!(status, Status::Fault(fault) if fault.span == (2..5)));
        assert_eq!((input, &output[..]), (&b"a"[..], &b"\xe9?"[..]));

        assert_eq!(encoder.convert_buf(&mut input, &mut output, false), Status::InputEmpty);
        assert_eq!(encoder.flush_buf(&mut output), Status::InputEmpty);
        assert_eq!(output, b"\xe9?a");
    }
}
