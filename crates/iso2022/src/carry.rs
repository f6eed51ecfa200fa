//! Input that a call ended in the middle of.

use smallvec::SmallVec;

/// Bytes that have been taken from the caller, but are too few to tell what they are.
///
/// It is as long as a reader's lookahead at most.
#[derive(Clone, Debug, Default)]
pub(crate) struct Carry(SmallVec<[u8; 16]>);

impl Carry {
    pub fn holding(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Has `read` take one unit from the carried bytes and `input`, as if they were one slice.
    ///
    /// `read` returns the unit's length, or changes nothing and asks for more with `None`. If more
    /// is not there, all of `input` is carried and this returns `false`.
    #[inline]
    pub fn next(
        &mut self,
        input: &mut &[u8],
        last: bool,
        mut read: impl FnMut(&[u8], bool) -> Option<usize>,
    ) -> bool {
        let carried = self.0.len();
        let mut borrowed = 0;
        loop {
            let bytes = if carried == 0 { *input } else { &self.0[..] };
            let is_all = carried == 0 || borrowed == input.len();
            match (!bytes.is_empty()).then(|| read(bytes, last && is_all)).flatten() {
                Some(length) => {
                    *input = &input[length.saturating_sub(carried)..];
                    if carried > 0 {
                        self.0.truncate(carried);
                        self.0.drain(..length.min(carried));
                    }
                    return true;
                }
                None if is_all => {
                    self.0.extend_from_slice(&input[borrowed..]);
                    *input = &[];
                    return false;
                }
                None => {
                    let more = &input[borrowed..input.len().min(2 * borrowed + 8)];
                    self.0.extend_from_slice(more);
                    borrowed += more.len();
                }
            }
        }
    }
}
