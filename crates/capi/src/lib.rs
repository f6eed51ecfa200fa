//! POSIX iconv(3) on the [`iso2022`] library. `include/iso2022_iconv.h` states the contract.
//!
//! The library takes input that is cut anywhere, and holds back what it cannot write yet. iconv
//! does neither: its pointers always stand between characters. So each piece of input is converted
//! on a copy of the state, which is kept only if all of the piece converts and fits.

mod conversion;
mod request;
mod scratch;
mod source;
mod target;

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use errno::{Errno, set_errno};
use libc::{E2BIG, EBADF, EILSEQ, EINVAL, ENOTRECOVERABLE};

use conversion::{Conversion, Sink, Stop};
use request::Request;

/// `(iconv_t)-1`
const NO_DESCRIPTOR: *mut c_void = ptr::without_provenance_mut(usize::MAX);

/// What an `iso2022_iconv_t` points to.
struct Descriptor {
    conversion: Conversion,
    /// Why the last call failed with `EILSEQ`.
    fault: Option<CString>,
}

/// Opens a conversion, as iconv_open(3) does.
///
/// # Safety
///
/// Each label is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iso2022_iconv_open(
    to_label: *const c_char,
    from_label: *const c_char,
) -> *mut c_void {
    let text = |label: *const c_char| {
        // SAFETY: it is not null, so the caller has ended it in NUL.
        (!label.is_null()).then(|| unsafe { CStr::from_ptr(label) })?.to_str().ok()
    };
    boundary(NO_DESCRIPTOR, || {
        let open = || Conversion::new(&Request::parse(text(to_label)?, text(from_label)?)?);
        let descriptor = Descriptor { conversion: open().ok_or(EINVAL)?, fault: None };
        Ok(Box::into_raw(Box::new(descriptor)).cast())
    })
}

/// Converts, or returns to the initial state, as iconv(3) does.
///
/// # Safety
///
/// `cd` is null, -1, or open and in use by no other thread. Every other pointer is null or valid,
/// each buffer is as long as its count says, and the two do not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iso2022_iconv(
    cd: *mut c_void,
    inbuf: *mut *mut c_char,
    inbytesleft: *mut usize,
    outbuf: *mut *mut c_char,
    outbytesleft: *mut usize,
) -> usize {
    boundary(usize::MAX, || {
        // SAFETY: the caller vouches for all of these.
        let (Descriptor { conversion, fault }, input, mut output) = unsafe {
            (descriptor(cd)?, Cursor::new(inbuf, inbytesleft), Cursor::new(outbuf, outbytesleft))
        };
        *fault = None;
        let result = match (input, &mut output) {
            (Some(mut input), output) => {
                let mut rest = input.bytes();
                let result = conversion.convert(&mut rest, output);
                input.advance(*input.left - rest.len());
                result
            }
            (None, Some(_)) => conversion.finish(&mut output).map(|()| 0),
            (None, None) => {
                conversion.reset();
                Ok(0)
            }
        };
        result.map_err(|stop| match stop {
            Stop::Full => E2BIG,
            Stop::Incomplete => EINVAL,
            Stop::Fault(cause) => {
                *fault = CString::new(format!("{}: {cause}", cause.rule)).ok();
                EILSEQ
            }
        })
    })
}

/// The fault that made the last [`iso2022_iconv`] fail with `EILSEQ`, or null.
///
/// # Safety
///
/// `cd` is null, -1, or open and in use by no other thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iso2022_iconv_fault(cd: *mut c_void) -> *const c_char {
    // SAFETY: the caller vouches for it.
    let descriptor = unsafe { descriptor(cd) }.ok();
    descriptor.and_then(|it| it.fault.as_deref()).map_or(ptr::null(), CStr::as_ptr)
}

/// Frees a descriptor, as iconv_close(3) does.
///
/// # Safety
///
/// `cd` is null, -1, or open and never used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iso2022_iconv_close(cd: *mut c_void) -> c_int {
    boundary(-1, || {
        // SAFETY: an open descriptor came from `Box::into_raw`, and the caller gives it up.
        drop(unsafe { Box::from_raw(descriptor(cd)?) });
        Ok(0)
    })
}

/// Turns an error, or a panic, into `failure` and errno.
fn boundary<T>(failure: T, call: impl FnOnce() -> Result<T, c_int>) -> T {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or(Err(ENOTRECOVERABLE)).unwrap_or_else(|code| {
        set_errno(Errno(code));
        failure
    })
}

/// # Safety
///
/// `cd` is null, -1, or open and not otherwise used for `'a`.
unsafe fn descriptor<'a>(cd: *mut c_void) -> Result<&'a mut Descriptor, c_int> {
    if cd == NO_DESCRIPTOR {
        return Err(EBADF);
    }
    // SAFETY: if it is not null, it is open.
    unsafe { cd.cast::<Descriptor>().as_mut() }.ok_or(EBADF)
}

/// A caller's buffer: a pointer and a count that move together.
struct Cursor<'a> {
    at: &'a mut *mut c_char,
    left: &'a mut usize,
}

impl<'a> Cursor<'a> {
    /// `None` if there is no buffer.
    ///
    /// # Safety
    ///
    /// Each pointer is null or valid for `'a`, and `*at` is null or has `*left` bytes after it.
    unsafe fn new(at: *mut *mut c_char, left: *mut usize) -> Option<Self> {
        // SAFETY: each is null or valid.
        unsafe { Some(Self { at: at.as_mut().filter(|at| !at.is_null())?, left: left.as_mut()? }) }
    }

    fn bytes(&self) -> &'a [u8] {
        // SAFETY: `new` was promised this many bytes.
        unsafe { slice::from_raw_parts(self.at.cast(), *self.left) }
    }

    fn advance(&mut self, length: usize) {
        *self.left -= length;
        *self.at = self.at.wrapping_add(length);
    }
}

impl Sink for Option<Cursor<'_>> {
    fn room(&self) -> usize {
        self.as_ref().map_or(0, |cursor| *cursor.left)
    }

    fn put(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        match self {
            _ if bytes.is_empty() => {}
            Some(cursor) if bytes.len() <= *cursor.left => {
                // SAFETY: the buffer has room for them, and they are not in it.
                unsafe { cursor.at.copy_from_nonoverlapping(bytes.as_ptr().cast(), bytes.len()) };
                cursor.advance(bytes.len());
            }
            _ => return Err(Stop::Full),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_stops_at_the_boundary() {
        assert_eq!(boundary(-1, || panic!("a bug")), -1);
        assert_eq!(errno::errno(), Errno(ENOTRECOVERABLE));
    }
}
