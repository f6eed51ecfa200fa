//! A codec for [`tokio_util::codec`]: text on this side, a legacy code on the wire.
//!
//! ```
//! use futures_util::StreamExt;
//! use iso2022::codec::Codec;
//! use tokio_util::codec::{FramedRead, LinesCodec};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let socket = &b"\x1b$B40N;\x1b(B\r\n"[..];
//! let codec = Codec::new(&"iso-2022-jp".parse()?).framing(LinesCodec::new_with_max_length(998));
//! let mut lines = FramedRead::new(socket, codec);
//! assert_eq!(lines.next().await.transpose()?.as_deref(), Some("完了"));
//! # Ok(())
//! # }
//! ```

use std::io;

use bytes::BytesMut;
use tokio_util::codec;

use crate::{ConvertBuf, Decoder, Encoder, Fault, Label, LabelError, OnError, Status};

/// Converts both directions of a connection, and leaves the framing of the UTF-8 to `F`.
///
/// Each frame that is sent ends in the initial shift state, so the connection may close after any.
#[derive(Clone, Debug)]
pub struct Codec<F = Text> {
    decoder: Decoder,
    /// A code that can only be read is no error until something is sent.
    encoder: Result<Encoder, LabelError>,
    framing: F,
    /// What has been decoded and is not yet a frame.
    text: BytesMut,
    strict: bool,
    faults: u64,
    /// The fault that a strict codec has stopped reading at.
    rejected: Option<Fault>,
}

impl Codec {
    /// A codec that reads what senders really wrote under `label`, and replaces faults.
    #[must_use]
    pub fn new(label: &Label) -> Self {
        Self::of(Decoder::new(label), Encoder::new(label))
    }

    /// A codec with the options and the state of `decoder` and `encoder`.
    #[must_use]
    pub fn from_parts(decoder: Decoder, encoder: Encoder) -> Self {
        Self::of(decoder, Ok(encoder))
    }

    fn of(decoder: Decoder, encoder: Result<Encoder, LabelError>) -> Self {
        let text = BytesMut::new();
        Self { decoder, encoder, framing: Text, text, strict: false, faults: 0, rejected: None }
    }
}

impl<F> Codec<F> {
    /// Has `framing`, such as a [`LinesCodec`](codec::LinesCodec), make and take the frames.
    #[must_use]
    pub fn framing<G>(self, framing: G) -> Codec<G> {
        let Self { decoder, encoder, framing: _, text, strict, faults, rejected } = self;
        Codec { decoder, encoder, framing, text, strict, faults, rejected }
    }

    /// Rejects what does not conform, with an error of kind
    /// [`InvalidData`](io::ErrorKind::InvalidData) that holds the [`Fault`].
    ///
    /// The frames before a fault are delivered first. A frame that cannot be encoded is not sent
    /// at all, and others may follow it. Choose this before the first input.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        let decoder = self.decoder.strict(strict);
        let decoder = if strict { decoder.on_error(OnError::Skip) } else { decoder };
        Self { decoder, strict, ..self }
    }

    /// How many faults there have been, in both directions.
    pub const fn faults(&self) -> u64 {
        self.faults
    }

    /// The decoder, for what it has detected.
    pub const fn decoder(&self) -> &Decoder {
        &self.decoder
    }
}

impl<F: codec::Decoder> Codec<F> {
    fn next(&mut self, input: &mut BytesMut, last: bool) -> Result<Option<F::Item>, F::Error> {
        while self.rejected.is_none()
            && let Status::Fault(fault) = self.decoder.convert_buf(input, &mut self.text, last)
        {
            self.faults += 1;
            self.rejected = self.strict.then_some(fault);
        }
        match &self.rejected {
            None if last => self.framing.decode_eof(&mut self.text),
            None => self.framing.decode(&mut self.text),
            Some(fault) => match self.framing.decode(&mut self.text)? {
                None => Err(rejection(fault.clone()).into()),
                frame => Ok(frame),
            },
        }
    }
}

impl<F: codec::Decoder> codec::Decoder for Codec<F> {
    type Item = F::Item;
    type Error = F::Error;

    fn decode(&mut self, input: &mut BytesMut) -> Result<Option<F::Item>, F::Error> {
        self.next(input, false)
    }

    fn decode_eof(&mut self, input: &mut BytesMut) -> Result<Option<F::Item>, F::Error> {
        self.next(input, true)
    }
}

impl<T, F: codec::Encoder<T>> codec::Encoder<T> for Codec<F> {
    type Error = F::Error;

    fn encode(&mut self, frame: T, output: &mut BytesMut) -> Result<(), F::Error> {
        let unsupported =
            |error: &mut LabelError| io::Error::new(io::ErrorKind::Unsupported, error.clone());
        let encoder = self.encoder.as_mut().map_err(unsupported)?;
        let mut text = BytesMut::new();
        self.framing.encode(frame, &mut text)?;

        let mut before = self.strict.then(|| (encoder.clone(), output.len()));
        while let Status::Fault(fault) = encoder.convert_buf(&mut text, output, true) {
            self.faults += 1;
            if let Some((state, length)) = before.take() {
                *encoder = state;
                output.truncate(length);
                return Err(rejection(fault).into());
            }
        }
        Ok(())
    }
}

fn rejection(fault: Fault) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, fault)
}

/// No framing: a frame is a `String` of whatever characters have arrived.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Text;

impl codec::Decoder for Text {
    type Item = String;
    type Error = io::Error;

    fn decode(&mut self, text: &mut BytesMut) -> io::Result<Option<String>> {
        let frame = (!text.is_empty()).then(|| String::from_utf8(text.split().to_vec()));
        frame.transpose().map_err(io::Error::other)
    }
}

impl<T: AsRef<str>> codec::Encoder<T> for Text {
    type Error = io::Error;

    fn encode(&mut self, frame: T, text: &mut BytesMut) -> io::Result<()> {
        text.extend_from_slice(frame.as_ref().as_bytes());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use tokio_util::codec::{Decoder as _, Encoder as _, LinesCodec};

    use super::*;

    fn codec(label: &str) -> Codec {
        Codec::new(&label.parse().unwrap())
    }

    fn span(error: io::Error) -> std::ops::Range<u64> {
        error.downcast::<Fault>().unwrap().span
    }

    #[test]
    fn only_an_incomplete_character_waits() {
        let mut codec = codec("iso-2022-jp");
        assert_eq!(codec.decode(&mut "\x1b$BF|K".into()).unwrap().unwrap(), "日");
        assert_eq!(codec.decode(&mut "\\8".into()).unwrap().unwrap(), "本");
        assert_eq!(codec.decode(&mut BytesMut::new()).unwrap(), None);
        assert_eq!(codec.decode_eof(&mut BytesMut::new()).unwrap().unwrap(), "\u{FFFD}");
        assert_eq!(codec.decode_eof(&mut BytesMut::new()).unwrap(), None);
        assert_eq!(codec.faults(), 1);
    }

    #[test]
    fn frames_are_cut_from_the_text_and_not_from_the_bytes() {
        let mut codec = codec("utf-16be").framing(LinesCodec::new());
        let mut wire = BytesMut::from(&b"\x4e\x0a\0\n\x4e\x0b"[..]);
        assert_eq!(codec.decode(&mut wire).unwrap().unwrap(), "上");
        assert_eq!(codec.decode(&mut wire).unwrap(), None);
        assert_eq!(codec.decode_eof(&mut wire).unwrap().unwrap(), "下");
    }

    #[test]
    fn a_strict_codec_delivers_the_text_before_a_finding_and_none_after() {
        let mut wire = BytesMut::from("ok\x1b(I1\x1b(Bmore");
        assert_eq!(codec("iso-2022-jp").decode(&mut wire.clone()).unwrap().unwrap(), "okｱmore");
        let mut codec = codec("iso-2022-jp").strict(true);
        assert_eq!(codec.decode(&mut wire).unwrap().unwrap(), "ok");
        assert_eq!(span(codec.decode(&mut wire).unwrap_err()), 2..5);
        assert_eq!(span(codec.decode_eof(&mut wire).unwrap_err()), 2..5);
    }

    #[test]
    fn a_refused_frame_leaves_no_trace() {
        let (mut codec, mut wire) = (codec("iso-2022-kr").strict(true), BytesMut::new());
        assert_eq!(span(codec.encode("한😀", &mut wire).unwrap_err()), 3..7);
        codec.encode("한", &mut wire).unwrap();
        codec.encode("글", &mut wire).unwrap();
        assert_eq!(wire, "\x1b$)C\x0eGQ\x0f\x0e1[\x0f");
    }

    #[test]
    fn a_code_that_is_only_read_cannot_be_sent() {
        let error = codec("arib-b24").encode("a", &mut BytesMut::new()).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::Unsupported);
    }
}
