//! ttyrec: frames of seconds, microseconds and length, each 32 bits little-endian, then the bytes.

use std::mem;
use std::time::Duration;

use super::{Emit, Event, Header, Origin};
use crate::{Cause, Place, limits};

const HEADER: usize = 12;

/// Recorders write what one read gave them, which is far less than this.
const LIKELY_LENGTH: usize = 1 << 20;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);

struct Frame {
    time: Duration,
    length: usize,
}

impl Frame {
    fn parse(bytes: &[u8]) -> Option<Self> {
        let ([seconds, micros, length, ..], _) = bytes.as_chunks::<4>() else { return None };
        let [seconds, micros, length] = [seconds, micros, length].map(|n| u32::from_le_bytes(*n));
        let time = Duration::from_secs(seconds.into()) + Duration::from_micros(micros.into());
        let length = length as usize;
        (micros <= 1_000_000 && length <= limits::EVENT).then_some(Self { time, length })
    }
}

#[derive(Default)]
pub struct Ttyrec {
    /// Bytes that may be the start of a header.
    held: Vec<u8>,
    /// The offsets of the first byte held, and of the latest frame.
    offset: u64,
    frame_offset: u64,
    /// The bytes that the latest frame still lacks.
    remaining: usize,
    first: Option<Duration>,
    latest: Duration,
    is_lost: bool,
}

impl Ttyrec {
    /// There is no magic number, but text has no zero where the microseconds must have one.
    pub fn starts(mut head: &[u8]) -> bool {
        let mut frames = 0;
        while head.len() >= HEADER && frames < 2 {
            let Some(Frame { length: length @ ..=LIKELY_LENGTH, .. }) = Frame::parse(head) else {
                return false;
            };
            // The log of a serial line may start with zeros, which look like empty frames.
            frames += usize::from(length > 0);
            head = head.get(HEADER + length..).unwrap_or_default();
        }
        frames > 0
    }

    pub fn feed(&mut self, input: &[u8], last: bool, emit: Emit) {
        let mut held = mem::take(&mut self.held);
        held.extend_from_slice(input);
        let mut rest = &held[..];
        while !rest.is_empty() {
            let length = if self.remaining > 0 {
                let length = self.remaining.min(rest.len());
                self.remaining -= length;
                self.output(&rest[..length], emit)
            } else if self.is_lost {
                match self.find_frame(rest, last) {
                    0 if self.is_lost => break,
                    length => self.output(&rest[..length], emit),
                }
            } else if rest.len() >= HEADER {
                self.header(rest, emit)
            } else {
                break;
            };
            self.offset += length as u64;
            rest = &rest[length..];
        }
        if last && (self.remaining > 0 || !rest.is_empty()) {
            let start = if self.remaining > 0 { self.frame_offset } else { self.offset };
            let end = self.offset + rest.len() as u64;
            emit(Event::fault(Place::at(start), Cause::CutShort { end }));
        }
        self.held = rest.to_vec();
    }

    fn header(&mut self, bytes: &[u8], emit: Emit) -> usize {
        let Some(frame) = Frame::parse(bytes) else {
            emit(Event::fault(Place::at(self.offset), Cause::MalformedFrame));
            self.is_lost = true;
            return 0;
        };
        if self.first.is_none() {
            self.first = Some(frame.time);
            let mut header = Header { is_from_tty: true, ..Header::default() };
            // Some recorders count from zero.
            if frame.time > DAY {
                header.details.insert("timestamp".into(), frame.time.as_secs().into());
            }
            emit(Event::Start(header));
        }
        (self.frame_offset, self.remaining, self.latest) = (self.offset, frame.length, frame.time);
        HEADER
    }

    /// How many bytes cannot be part of the next frame whose time follows on from the latest.
    fn find_frame(&mut self, bytes: &[u8], last: bool) -> usize {
        let follows = |frame: Frame| {
            frame.time.abs_diff(self.latest) < DAY && (1..=LIKELY_LENGTH).contains(&frame.length)
        };
        let found =
            bytes.windows(HEADER).position(|bytes| Frame::parse(bytes).is_some_and(follows));
        self.is_lost = found.is_none();
        found.unwrap_or(bytes.len().saturating_sub(if last { 0 } else { HEADER - 1 }))
    }

    fn output(&self, bytes: &[u8], emit: Emit) -> usize {
        let time = self.latest.saturating_sub(self.first.unwrap_or_default());
        let origin = Origin::Frame { offset: self.offset };
        emit(Event::Output { time, bytes: bytes.into(), origin });
        bytes.len()
    }
}
