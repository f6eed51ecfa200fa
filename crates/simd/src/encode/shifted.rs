//! Runs of UTF-8 that become ASCII and the three single-byte sets of ISO 4873 levels 2 and 3.

use super::coded::{Coded, look_up};
use super::splice::{Room, Splice, start};
use crate::kernel::Job;
use crate::vector::{BLOCK, Vector, before_first, stretches};
use crate::{AsciiSet, Run, SS2, SS3, Switch};

/// What a run may hold.
#[derive(Clone, Copy, Debug)]
pub struct ShiftedCodes<'a> {
    /// Bytes that stand for themselves.
    pub plain: AsciiSet,
    /// For each code point, its bytes at level 2: a byte of GR and zero, or SS2 or SS3 and a byte
    /// of GL. Zero means none.
    pub codes: &'a [[u8; 2]],
    /// Whether the sets are invoked by locking shifts instead, as at level 3.
    ///
    /// G2 or G3 is invoked only if the next three characters beyond ASCII are near and in it too,
    /// as no choice of shifts is then shorter. Otherwise the run stops.
    pub locking: bool,
}

/// How many characters must follow in the same set.
const FOLLOWERS: usize = 3;

/// 0 to 2, for G1 to G3.
#[inline(always)]
fn set_of(code: [u8; 2]) -> usize {
    usize::from(code[0] == SS2) + 2 * usize::from(code[0] == SS3)
}

impl ShiftedCodes<'_> {
    /// Whether `set`, which has the character that starts `input`, is to be invoked for it.
    fn locks(&self, set: usize, input: &[u8]) -> bool {
        let mut near = &input[..input.len().min(BLOCK)];
        set == 0
            || (0..=FOLLOWERS).all(|_| {
                near = &near[near.iter().take_while(|byte| byte.is_ascii()).count()..];
                look_up(self.codes, near).is_some_and(|(code, length)| {
                    near = &near[length..];
                    set_of(code) == set
                })
            })
    }
}

impl Job for (&ShiftedCodes<'_>, &mut usize) {
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let (shifted, invoked) = self;
        let mut run = Run::default();
        let near = &input[..input.len().min(limit)];
        while run.read < near.len() {
            shifted.plain.copy(near, output, &mut run);
            let rest = &input[run.read..];
            let (Some((code, length)), true) =
                (look_up(shifted.codes, rest), output.len() - run.written >= 4)
            else {
                break;
            };
            let set = set_of(code);
            if shifted.locking {
                if set != **invoked {
                    if !shifted.locks(set, rest) {
                        break;
                    }
                    run.switch(Switch::into_gr(set), output);
                    **invoked = set;
                }
                output[run.written] = code[usize::from(set > 0)] | 0x80;
            } else {
                output[run.written..][..2].copy_from_slice(&code);
            }
            run += Run {
                read: length,
                written: 1 + usize::from(set > 0 && !shifted.locking),
                lines: 0,
            };
        }
        run
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        let (shifted, invoked) = self;
        let (mut run, mut now) = (Run::default(), **invoked);
        let mut scratch = [0; 2 * BLOCK];
        while let Some(room) = output[run.written..].first_chunk_mut::<{ size_of::<Room>() }>() {
            let block = vector.load_start(&input[run.read..], Coded::<V>::PADDING);
            let mut coded =
                Coded::new(vector, shifted.codes, block, vector.within(block, &shifted.plain));
            let g2 = vector.equal(coded.bytes, SS2) & coded.leads;
            let g3 = vector.equal(coded.bytes, SS3) & coded.leads;
            let written = if shifted.locking {
                lock(vector, &mut coded, [g2, g3], &mut now, &mut scratch, room)
            } else {
                vector.compress(
                    coded.bytes,
                    coded.plain | coded.leads | (g2 | g3) << 1,
                    start(room),
                )
            };
            if coded.prefix.length == 0 {
                break;
            }
            run += coded.run(written);
        }
        **invoked = now;
        run
    }
}

/// Writes `coded` with locking shifts, given its characters of G2 and G3, and returns the length.
/// Cuts it before a shift whose followers it does not show.
#[inline(always)]
fn lock<V: Vector>(
    vector: V,
    coded: &mut Coded<V>,
    [g2, g3]: [u64; 2],
    invoked: &mut usize,
    scratch: &mut [u8; 2 * BLOCK],
    room: &mut Room,
) -> usize {
    let mut changes = 0;
    for (set, characters) in [(1, g2), (2, g3)] {
        let in_gr = stretches(characters, coded.leads & !characters, *invoked == set);
        changes |= in_gr ^ (in_gr << 1 | u64::from(*invoked == set));
    }
    let own = coded.leads & !(g2 | g3) | (g2 | g3) << 1;
    let mut splice =
        Splice::new(vector, vector.set(coded.bytes, own, 0x80), coded.plain | own, scratch, room);
    loop {
        splice.copy_before(changes);
        if changes == 0 {
            return splice.written();
        }
        let here = changes & changes.wrapping_neg();
        let set = usize::from(g2 & here != 0) + 2 * usize::from(g3 & here != 0);
        let alike = coded.leads & !before_first(here) & before_first(changes ^ here);
        if set > 0 && alike.count_ones() as usize <= FOLLOWERS {
            coded.cut(here);
            return splice.written();
        }
        splice.put(Switch::into_gr(set), true);
        (*invoked, changes) = (set, changes ^ here);
    }
}
