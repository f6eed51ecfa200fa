//! A safe handle on either iconv.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr::null_mut;

use iso2022_iconv::{iso2022_iconv, iso2022_iconv_close, iso2022_iconv_open};

const UNTOUCHED: u8 = 0xA5;

type Buffer = *mut *mut c_char;

#[derive(Clone, Copy)]
pub struct Library {
    pub open: unsafe extern "C" fn(*const c_char, *const c_char) -> *mut c_void,
    pub iconv: unsafe extern "C" fn(*mut c_void, Buffer, *mut usize, Buffer, *mut usize) -> usize,
    pub close: unsafe extern "C" fn(*mut c_void) -> c_int,
    /// Whether it leaves alone what lies past the output pointer.
    pub is_tidy: bool,
}

pub const OURS: Library = Library {
    open: iso2022_iconv_open,
    iconv: iso2022_iconv,
    close: iso2022_iconv_close,
    is_tidy: true,
};

pub struct Iconv(Library, *mut c_void);

/// What one call returned or left in errno, how much it read, and what it wrote.
pub type Outcome = (Result<usize, c_int>, usize, Vec<u8>);

impl Library {
    pub fn open(self, from: &str, to: &str) -> Result<Iconv, c_int> {
        let [from, to] = [from, to].map(|label| CString::new(label).unwrap());
        // SAFETY: both end in NUL.
        let cd = unsafe { (self.open)(to.as_ptr(), from.as_ptr()) };
        if cd.addr() == usize::MAX { Err(errno::errno().0) } else { Ok(Iconv(self, cd)) }
    }
}

impl Iconv {
    pub fn convert(&mut self, input: impl AsRef<[u8]>, room: usize) -> Outcome {
        self.call(Some(input.as_ref()), room)
    }

    pub fn finish(&mut self, room: usize) -> Outcome {
        self.call(None, room)
    }

    /// Converts `input` as it arrives `step` bytes at a time, skipping a byte at each EILSEQ.
    /// Returns the output, and where each fault was.
    pub fn stream(&mut self, input: &[u8], step: usize, room: usize) -> (Vec<u8>, Vec<usize>) {
        let (mut output, mut faults) = (Vec::new(), Vec::new());
        let (mut start, mut end, mut extra) = (0, step.min(input.len()), 0);
        loop {
            let (result, read, bytes) = self.convert(&input[start..end], room + extra);
            let is_stuck = read == 0 && bytes.is_empty();
            (start, extra) = (start + read, if is_stuck { extra + 1 } else { 0 });
            assert!(extra < 1000, "no progress at byte {start}");
            output.extend(bytes);
            match result {
                Err(libc::E2BIG) => {}
                Err(libc::EILSEQ) => {
                    faults.push(start);
                    start += 1;
                }
                Ok(_) | Err(libc::EINVAL) if end < input.len() => end = input.len().min(end + step),
                Ok(_) | Err(libc::EINVAL) => break,
                Err(other) => panic!("errno {other}"),
            }
        }
        faults.extend((start < input.len()).then_some(start));
        output.extend(self.finish(64).2);
        (output, faults)
    }

    fn call(&mut self, input: Option<&[u8]>, room: usize) -> Outcome {
        let mut output = vec![UNTOUCHED; room];
        let start = input.map_or(null_mut(), |bytes| bytes.as_ptr().cast_mut().cast());
        let length = input.map_or(0, <[u8]>::len);
        let (mut from, mut unread) = (start, length);
        let (mut to, mut left) = (output.as_mut_ptr().cast(), room);
        // SAFETY: the descriptor is open, and each buffer is as long as its count.
        let count = unsafe { (self.0.iconv)(self.1, &mut from, &mut unread, &mut to, &mut left) };
        let result = if count == usize::MAX { Err(errno::errno().0) } else { Ok(count) };
        assert_eq!(from.addr() - start.addr(), length - unread);
        assert_eq!(to.addr() - output.as_ptr().addr(), room - left);
        let beyond = output.split_off(room - left);
        assert!(
            !self.0.is_tidy || beyond.iter().all(|&byte| byte == UNTOUCHED),
            "wrote past the output pointer"
        );
        (result, length - unread, output)
    }
}

impl Drop for Iconv {
    fn drop(&mut self) {
        // SAFETY: it is open, and is not used again.
        unsafe { (self.0.close)(self.1) };
    }
}
