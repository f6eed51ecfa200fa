//! A safe handle on an iconv, ours or the system's.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_void};
use std::io;
use std::ptr::null_mut;

use libc::{E2BIG, EILSEQ, EINVAL};

type Buffer = *mut *mut c_char;

#[derive(Clone, Copy)]
pub struct Library {
    open: unsafe extern "C" fn(*const c_char, *const c_char) -> *mut c_void,
    iconv: unsafe extern "C" fn(*mut c_void, Buffer, *mut usize, Buffer, *mut usize) -> usize,
    close: unsafe extern "C" fn(*mut c_void) -> c_int,
}

pub const OURS: Library = Library {
    open: iso2022_iconv::iso2022_iconv_open,
    iconv: iso2022_iconv::iso2022_iconv,
    close: iso2022_iconv::iso2022_iconv_close,
};

pub const SYSTEM: Library =
    Library { open: libc::iconv_open, iconv: libc::iconv, close: libc::iconv_close };

pub struct Iconv(Library, *mut c_void);

impl Library {
    pub fn open(self, from: &str, to: &str) -> Option<Iconv> {
        let [from, to] = [from, to].map(|label| CString::new(label).unwrap());
        // SAFETY: both end in NUL.
        let descriptor = unsafe { (self.open)(to.as_ptr(), from.as_ptr()) };
        (descriptor.addr() != usize::MAX).then(|| Iconv(self, descriptor))
    }
}

impl Iconv {
    /// Converts `input` as it arrives `step` bytes at a time, into buffers of `room` bytes, or of
    /// more where not even one character fits. Returns the output, and where it had to stop.
    pub fn convert(&mut self, input: &[u8], step: usize, room: usize) -> (Vec<u8>, Option<usize>) {
        let (mut output, mut start, mut end) = (Vec::new(), 0, step.min(input.len()));
        loop {
            let (read, error) = self.fit(Some(&input[start..end]), room, &mut output);
            start += read;
            match error {
                Some(E2BIG) => {}
                None | Some(EINVAL) if end < input.len() => end = input.len().min(end + step),
                None | Some(EINVAL | EILSEQ) => break,
                Some(other) => panic!("errno {other}"),
            }
        }
        while self.fit(None, room, &mut output).1 == Some(E2BIG) {}
        (output, (start < input.len()).then_some(start))
    }

    fn fit(&mut self, input: Option<&[u8]>, room: usize, output: &mut Vec<u8>) -> Call {
        let before = output.len();
        for extra in (0..16).chain([64, 512, 1 << 16]) {
            match self.call(input, room + extra, output) {
                (0, Some(E2BIG)) if output.len() == before => {}
                call => return call,
            }
        }
        panic!("no buffer is large enough");
    }

    /// Each buffer is an allocation of its own, so that AddressSanitizer sees a step outside it.
    fn call(&mut self, input: Option<&[u8]>, room: usize, output: &mut Vec<u8>) -> Call {
        let (mut input, mut buffer) = (input.map(Vec::from), vec![0; room]);
        let length = input.as_ref().map_or(0, Vec::len);
        let start = input.as_mut().map_or(null_mut(), |bytes| bytes.as_mut_ptr().cast());
        let (mut from, mut unread) = (start, length);
        let (mut to, mut left) = (buffer.as_mut_ptr().cast(), room);
        // SAFETY: the descriptor is open, and each buffer is as long as its count.
        let count = unsafe { (self.0.iconv)(self.1, &mut from, &mut unread, &mut to, &mut left) };
        let error = io::Error::last_os_error().raw_os_error().filter(|_| count == usize::MAX);
        assert_eq!(from.addr() - start.addr(), length - unread);
        assert_eq!(to.addr() - buffer.as_ptr().addr(), room - left);
        output.extend(&buffer[..room - left]);
        (length - unread, error)
    }
}

/// How much was read, and errno if the call failed.
type Call = (usize, Option<c_int>);

impl Drop for Iconv {
    fn drop(&mut self) {
        // SAFETY: it is open, and is not used again.
        unsafe { (self.0.close)(self.1) };
    }
}
