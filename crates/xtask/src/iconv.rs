//! The C library's iconv(3).

#![expect(unsafe_code, reason = "calls the C library")]

use std::ffi::CString;
use std::io::{self, ErrorKind};
use std::process::Command;
use std::ptr::null_mut;

use anyhow::{Context, Result};

use crate::process;

/// No input byte grows by more than this, even with a designation and a shift before it.
const MAX_GROWTH: usize = 8;

/// An open conversion descriptor.
pub struct Iconv(libc::iconv_t);

/// How far one call got.
struct Step {
    read: usize,
    written: usize,
    /// Why it stopped short of the end of the input.
    error: Option<io::Error>,
}

impl Iconv {
    pub fn open(from: &str, to: &str) -> Result<Self> {
        let (source, target) = (CString::new(from)?, CString::new(to)?);
        // SAFETY: both names end in NUL and outlive the call.
        let descriptor = unsafe { libc::iconv_open(target.as_ptr(), source.as_ptr()) };
        if descriptor.addr() == usize::MAX {
            return Err(io::Error::last_os_error())
                .with_context(|| format!("iconv cannot convert from {from} to {to}"));
        }
        Ok(Self(descriptor))
    }

    /// Converts all of `input`, or nothing if any of it is faulty.
    pub fn exact(&mut self, input: &[u8]) -> Option<Vec<u8>> {
        let mut output = vec![0; MAX_GROWTH * (input.len() + 1)];
        let Step { written, error, .. } = self.step(Some(input), &mut output);
        let end = written + self.step(None, &mut output[written..]).written;
        output.truncate(end);
        error.is_none().then_some(output)
    }

    /// Converts all of `input`, leaving out what is faulty or has no code, as `iconv -c` does.
    pub fn lossy(&mut self, input: &[u8]) -> Result<Vec<u8>> {
        let mut output = vec![0; MAX_GROWTH * (input.len() + 1)];
        let written = self.replacing(input, b"", &mut output)?;
        output.truncate(written);
        Ok(output)
    }

    /// Converts all of `input`, writing `replacement` for each byte that iconv refuses, and
    /// returns the length of the output.
    pub fn replacing(
        &mut self,
        mut input: &[u8],
        replacement: &[u8],
        output: &mut [u8],
    ) -> Result<usize> {
        let mut end = 0;
        loop {
            let Step { read, written, error } = self.step(Some(input), &mut output[end..]);
            end += written;
            match error {
                None => return Ok(end + self.step(None, &mut output[end..]).written),
                Some(full) if full.kind() == ErrorKind::ArgumentListTooLong => {
                    return Err(full).context("iconv has no room for its output");
                }
                Some(_) => {
                    let room = output.get_mut(end..end + replacement.len());
                    room.context("no room for a replacement")?.copy_from_slice(replacement);
                    end += replacement.len();
                    input = input.get(read + 1..).unwrap_or_default();
                }
            }
        }
    }

    /// One call of iconv(3). No `input` means a return to the initial state.
    fn step(&mut self, input: Option<&[u8]>, output: &mut [u8]) -> Step {
        let length = input.map_or(0, <[u8]>::len);
        let mut source = input.map_or(null_mut(), |bytes| bytes.as_ptr().cast_mut().cast());
        let mut target = output.as_mut_ptr().cast();
        let (mut unread, mut room) = (length, output.len());
        // SAFETY: the descriptor is open, and each pointer is valid for the count beside it. iconv
        // only reads through `source`, and accepts that it is null.
        let status =
            unsafe { libc::iconv(self.0, &mut source, &mut unread, &mut target, &mut room) };
        let error = (status == usize::MAX).then(io::Error::last_os_error);
        Step { read: length - unread, written: output.len() - room, error }
    }
}

impl Drop for Iconv {
    fn drop(&mut self) {
        // SAFETY: the descriptor is open, and is not used again.
        unsafe { libc::iconv_close(self.0) };
    }
}

/// The version of glibc, such as `2.36`.
pub fn version() -> Result<String> {
    let banner = process::output(Command::new("getconf").arg("GNU_LIBC_VERSION"))?;
    Ok(banner.trim().trim_start_matches("glibc ").to_owned())
}
