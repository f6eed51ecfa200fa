//! Compressed input, known by its first bytes.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// A compressed format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// RFC 1952.
    Gzip,
    /// As bzip2(1) writes it.
    Bzip2,
    /// As xz(1) writes it.
    Xz,
    /// RFC 8878.
    Zstd,
}

/// Long enough that text does not match: "BZh" alone could start a line. `?` is any byte.
const SIGNATURES: [(&[u8], Compression); 6] = [
    (b"\x1F\x8B\x08", Compression::Gzip),
    (b"BZh?1AY&SY", Compression::Bzip2),
    (b"BZh?\x17\x72\x45\x38\x50\x90", Compression::Bzip2), // An empty stream.
    (b"\xFD7zXZ\0", Compression::Xz),
    (b"\x28\xB5\x2F\xFD", Compression::Zstd),
    (b"?\x2A\x4D\x18", Compression::Zstd), // A skippable frame, as pzstd writes first.
];

/// The signatures that agree with `head` as far as both go.
fn candidates(head: &[u8]) -> impl Iterator<Item = (&'static [u8], Compression)> {
    let agrees = |(at, (&wanted, &byte)): (usize, (&u8, &u8))| match (wanted, at) {
        (b'?', 0) => matches!(byte, 0x50..=0x5F),
        (b'?', _) => matches!(byte, b'1'..=b'9'),
        _ => byte == wanted,
    };
    SIGNATURES.into_iter().filter(move |(bytes, _)| bytes.iter().zip(head).enumerate().all(agrees))
}

impl Compression {
    /// The format of a stream that starts with `head`.
    pub fn of(head: &[u8]) -> Option<Self> {
        candidates(head).find(|(bytes, _)| bytes.len() <= head.len()).map(|(_, format)| format)
    }

    /// Whether more bytes could change the answer of [`Self::of`].
    pub fn is_undecided(head: &[u8]) -> bool {
        candidates(head).any(|(bytes, _)| bytes.len() > head.len())
    }

    /// Decompresses every member of `source`.
    pub fn reader(self, source: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        let source = BufReader::with_capacity(64 << 10, source);
        match self {
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(source)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(source)),
            Self::Xz => Box::new(lzma_rust2::XzReader::new(source, true)),
            Self::Zstd => Box::new(ZstdFrames { source, frame: FrameDecoder::new() }),
        }
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        })
    }
}

/// ruzstd's own reader stops after one frame and does not compare checksums.
struct ZstdFrames<R> {
    source: R,
    frame: FrameDecoder,
}

impl<R: BufRead> ZstdFrames<R> {
    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.source) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped =
                    io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink());
                if skipped? < length.into() {
                    Err(io::ErrorKind::UnexpectedEof.into())
                } else {
                    Ok(())
                }
            }
            result => result.map_err(io::Error::other),
        }
    }
}

impl<R: BufRead> Read for ZstdFrames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.source, one_block).map_err(io::Error::other)?;
                continue;
            }
            let stated = self.frame.get_checksum_from_data();
            if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                return Err(io::Error::new(io::ErrorKind::InvalidData, "wrong checksum"));
            }
            if self.source.fill_buf()?.is_empty() {
                return Ok(0);
            }
            self.start_frame()?;
        }
        self.frame.read(buffer)
    }
}
