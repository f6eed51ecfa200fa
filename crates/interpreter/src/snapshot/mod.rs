//! The bytes that saved state is made of.
//!
//! This is a stored format, which every later release must read. The order of a record's fields and
//! the numbers of an enum's variants never change; a new variant takes a new number, and a new field
//! needs a new version.
//!
//! A number is LEB128, a sequence is its length and its items, an option is a `bool` and perhaps a
//! value, and a set is its [`id`](iso2022_registry::Set::id).

mod cause;
mod machine;

use core::ops::Range;

use crate::Setup;

/// Takes the bytes that are written.
pub type Sink<'a> = dyn FnMut(u8) + 'a;

/// Bytes that are being read.
#[derive(Debug)]
pub struct Source<'a> {
    /// What is left of them.
    pub bytes: &'a [u8],
    /// The code that they were written for, which knows its users' sets and charsets.
    pub setup: Setup,
}

/// A part of saved state.
pub trait Stored: Sized {
    /// Writes it.
    fn write(&self, sink: &mut Sink);

    /// Reads it, or gives `None` if the bytes are not one.
    fn read(source: &mut Source) -> Option<Self>;
}

impl<'a> Source<'a> {
    /// Reads a value.
    pub fn read<T: Stored>(&mut self) -> Option<T> {
        T::read(self)
    }

    /// Reads what [`write_all`] wrote.
    pub fn all<T: Stored, C: FromIterator<T>>(&mut self) -> Option<C> {
        (0..self.read::<usize>()?).map(|_| self.read()).collect()
    }

    /// Reads what [`write_bytes`] wrote.
    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.read::<usize>()?;
        self.bytes.split_off(..length)
    }

    /// Reads the same, as UTF-8.
    pub fn text(&mut self) -> Option<&'a str> {
        str::from_utf8(self.bytes()?).ok()
    }

    /// Reads what [`write_change`] wrote.
    fn change<T: Stored>(&mut self, usual: T) -> Option<T> {
        Some(self.read::<Option<T>>()?.unwrap_or(usual))
    }
}

/// Writes a sequence.
pub fn write_all<T: Stored>(items: &[T], sink: &mut Sink) {
    items.len().write(sink);
    items.iter().for_each(|item| item.write(sink));
}

/// Writes a sequence of bytes.
pub fn write_bytes(bytes: impl AsRef<[u8]>, sink: &mut Sink) {
    write_all(bytes.as_ref(), sink);
}

/// Writes `value` in one byte if it is the `usual` one.
fn write_change<T: Stored + PartialEq>(value: &T, usual: &T, sink: &mut Sink) {
    (value != usual).write(sink);
    if value != usual {
        value.write(sink);
    }
}

impl Stored for u8 {
    fn write(&self, sink: &mut Sink) {
        sink(*self);
    }

    fn read(source: &mut Source) -> Option<Self> {
        source.bytes.split_off_first().copied()
    }
}

impl Stored for u128 {
    fn write(&self, sink: &mut Sink) {
        let mut rest = *self;
        while rest >= 0x80 {
            sink(rest as u8 | 0x80);
            rest >>= 7;
        }
        sink(rest as u8);
    }

    fn read(source: &mut Source) -> Option<Self> {
        let mut number = 0;
        for shift in (0..Self::BITS).step_by(7) {
            let byte: u8 = source.read()?;
            number |= Self::from(byte & 0x7F).checked_mul(1 << shift)?;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }
}

/// No stream is this long, and counting on from here cannot overflow.
const MAX_COUNT: u128 = 1 << 62;

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Stored for $type {
            fn write(&self, sink: &mut Sink) {
                (*self as u128).write(sink);
            }

            fn read(source: &mut Source) -> Option<Self> {
                source.read::<u128>().filter(|&number| number <= MAX_COUNT)?.try_into().ok()
            }
        }
    )*};
}

numbers!(u16, u32, u64, usize);

impl Stored for char {
    fn write(&self, sink: &mut Sink) {
        u32::from(*self).write(sink);
    }

    fn read(source: &mut Source) -> Option<Self> {
        Self::from_u32(source.read()?)
    }
}

impl Stored for bool {
    fn write(&self, sink: &mut Sink) {
        sink((*self).into());
    }

    fn read(source: &mut Source) -> Option<Self> {
        source.read::<u8>().filter(|&byte| byte <= 1).map(|byte| byte == 1)
    }
}

impl<T: Stored> Stored for Option<T> {
    fn write(&self, sink: &mut Sink) {
        self.is_some().write(sink);
        self.iter().for_each(|value| value.write(sink));
    }

    fn read(source: &mut Source) -> Option<Self> {
        if source.read()? { source.read().map(Some) } else { Some(None) }
    }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn write(&self, sink: &mut Sink) {
        self.0.write(sink);
        self.1.write(sink);
    }

    fn read(source: &mut Source) -> Option<Self> {
        Some((source.read()?, source.read()?))
    }
}

impl<T: Stored + Copy + Default, const N: usize> Stored for [T; N] {
    fn write(&self, sink: &mut Sink) {
        self.iter().for_each(|item| item.write(sink));
    }

    fn read(source: &mut Source) -> Option<Self> {
        let mut items = [T::default(); N];
        for item in &mut items {
            *item = source.read()?;
        }
        Some(items)
    }
}

impl Stored for Range<u64> {
    fn write(&self, sink: &mut Sink) {
        (self.start, self.end).write(sink);
    }

    fn read(source: &mut Source) -> Option<Self> {
        let (start, end) = source.read()?;
        (start <= end).then_some(start..end)
    }
}

/// Stores a struct as its fields, in this order, and refuses one that breaks the condition.
/// A field that is left out does not compile.
macro_rules! record {
    ($type:path { $($field:ident),* } $(if $condition:expr)?) => {
        impl Stored for $type {
            fn write(&self, sink: &mut Sink) {
                let Self { $($field),* } = self;
                $($field.write(sink);)*
            }

            fn read(source: &mut Source) -> Option<Self> {
                let this = Self { $($field: source.read()?),* };
                $(
                    let is_valid: fn(&Self) -> bool = $condition;
                    is_valid(&this).then_some(())?;
                )?
                Some(this)
            }
        }
    };
}

/// Stores an enum as its variant's number, then that variant's fields.
macro_rules! variants {
    ($type:path {
        $($number:literal => $variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?,)*
        $(_ => $other:ident,)?
    }) => {
        impl Stored for $type {
            fn write(&self, sink: &mut Sink) {
                match self {
                    $(Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        sink($number);
                        $($($item.write(sink);)*)?
                        $($($field.write(sink);)*)?
                    })*
                    $(_ => Self::$other.write(sink),)?
                }
            }

            fn read(source: &mut Source) -> Option<Self> {
                Some(match source.read::<u8>()? {
                    $($number => {
                        $($(let $item = source.read()?;)*)?
                        $($(let $field = source.read()?;)*)?
                        Self::$variant $(($($item),*))? $({ $($field),* })?
                    })*
                    _ => return None,
                })
            }
        }
    };
}

use {record, variants};
