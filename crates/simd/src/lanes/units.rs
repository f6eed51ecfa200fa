//! Encoding UTF-8 a unit at a time. One order picks a unit's plain bytes and codes, and puts the
//! switches between them, so no branch depends on where the text switches sets.
//!
//! A block writes the characters that start in it, and the switch after its last byte.

use super::codes::{CodeTable, code_points};
use super::orders::{self, COUPLE_PATTERNS, Order, Orders, SECOND};
use super::register::{Lanes, Register};
use crate::vector::{Window, load_alone};
use crate::{AsciiSet, Switch};

/// What writing a block may overwrite.
pub(crate) const UNITS_ROOM: usize = 8 * 32;

static ONE_BYTE: Orders<16, COUPLE_PATTERNS> = table(1, 0);
static TWO_BYTES: Orders<16, COUPLE_PATTERNS> = table(2, 0);
/// With switches, a last digit from 6 up says that the byte after the unit is not ASCII.
static SHIFTS: Orders<16, { 2 * COUPLE_PATTERNS }> = table(2, 1);
static DESIGNATIONS: Orders<32, { 2 * COUPLE_PATTERNS }> = table(2, 3);

/// For each pattern, where each byte of its output comes from. The first register has the unit and
/// then its four codes. The second has the switch into the other set at 0, and the one back at 4.
const fn table<const SIZE: usize, const N: usize>(width: u8, switch: u8) -> Orders<SIZE, N> {
    let (enter, leave) = (SECOND, SECOND + 4);
    let mut orders = [[0; SIZE]; N];
    let mut pattern = 0;
    while pattern < N {
        let (mut order, mut digits, mut couple) = (Order::EMPTY, pattern, 0);
        let mut was_plain = digits % 6 >= 3;
        while couple < 4 {
            let (even_is_plain, odd_is_plain) = (digits % 6 >= 3, digits % 3 == 1);
            if even_is_plain != was_plain {
                order.push(if was_plain { enter } else { leave }, switch);
            }
            if even_is_plain {
                order.push(2 * couple, 1);
            }
            if odd_is_plain != even_is_plain {
                order.push(if even_is_plain { enter } else { leave }, switch);
            }
            match digits % 3 {
                1 => order.push(2 * couple + 1, 1),
                2 => order.push(8 + 2 * couple, width),
                _ => {}
            }
            (was_plain, digits, couple) = (odd_is_plain, digits / 6, couple + 1);
        }
        if was_plain == (digits == 1) {
            order.push(if was_plain { enter } else { leave }, switch);
        }
        orders[pattern] = order.finish();
        pattern += 1;
    }
    Orders(orders)
}

/// How the characters of the other set are written. Each has its table of orders.
#[derive(Clone, Copy)]
pub(crate) enum Layout {
    /// One byte each, with this as bit 8.
    OneByte(u8),
    /// Two bytes each, with this as bit 8.
    TwoBytes(u8),
    /// Two bytes each, between SO and SI.
    Shifts,
    /// Two bytes each, between these switches of three bytes.
    Designations([Switch; 2]),
}

impl Layout {
    /// What enters and what leaves the other set.
    #[inline(always)]
    pub fn switches(self) -> Option<[Switch; 2]> {
        match self {
            Self::OneByte(_) | Self::TwoBytes(_) => None,
            Self::Shifts => Some([Switch::SO, Switch::SI]),
            Self::Designations(switches) => Some(switches),
        }
    }
}

/// A block of UTF-8, with what each couple and each unit must look up.
pub(crate) struct Units<'a, L: Lanes> {
    pub block: [L::Register; 2],
    leads: [L::Register; 2],
    /// For each couple, its place in `codes`.
    indexes: [[u16; 16]; 2],
    /// For each unit, the offset of its order in the table of `layout`.
    offsets: [u32; 8],
    codes: CodeTable<'a>,
}

impl<'a, L: Lanes> Units<'a, L> {
    /// Also returns a mask, such that the characters that start before its first mark are plain or
    /// well-formed. That takes it that the first two bytes continue a character only where they must.
    #[inline(always)]
    pub fn new(
        isa: L,
        window: &Window,
        plain: &AsciiSet,
        codes: &'a [[u8; 2]],
        layout: Layout,
    ) -> (Self, u64) {
        let (zero, codes, rows) = (isa.fill(0), CodeTable::new(codes), plain.rows());
        let (mut block, mut leads, mut indexes) = ([zero; 2], [zero; 2], [[0; 16]; 2]);
        let (mut digits, mut right) = ([zero; 2], [zero; 2]);
        for side in 0..2 {
            let at =
                |start: usize| window[32 * side + start..].first_chunk().expect("it is inside");
            let bytes @ [first, second, third] =
                [isa.read(at(0)), isa.read(at(1)), isa.read(at(2))];
            let plain = first.within(isa.read_lanes([&rows; 2]));
            (block[side], leads[side]) = (first, first.between(0xC2, 0xEF));
            let inside;
            (indexes[side], inside) = codes.clamp(isa, code_points(isa, bytes, leads[side]));

            // Only bit 8 of these counts. As signed bytes, the trails are those below 0xC0.
            let wants_trail =
                first.saturating_sub(isa.fill(0x60)) | second.saturating_sub(isa.fill(0x40));
            let misplaced = wants_trail ^ isa.fill(0xC0).greater(third);
            let overlong = first.equal(isa.fill(0xE0)) & isa.fill(0xA0).greater(second);
            let known = plain | leads[side] | isa.fill(0xC0).greater(first);
            right[side] = (known & inside).without(misplaced | overlong);

            digits[side] = orders::couple_digits(isa, plain, leads[side]);
            if layout.switches().is_some() {
                digits[side] = digits[side].add(zero.greater(second) & isa.fill64(6 << 56));
            }
        }
        let mut wrong = 0;
        if isa.fill(0xFF).without(right[0] & right[1]).has_high() {
            wrong = !Register::mask([zero.greater(right[0]), zero.greater(right[1])]);
        }
        let size = if matches!(layout, Layout::Designations(_)) { 32 } else { 16 };
        (
            Self { block, leads, indexes, offsets: orders::couple_offsets(digits, size), codes },
            wrong,
        )
    }

    /// Writes the block. Returns the length, and marks the couples whose character has no code.
    ///
    /// # Safety
    ///
    /// `layout` must be the one that it was made with.
    #[inline(always)]
    pub unsafe fn write(
        &self,
        isa: L,
        layout: Layout,
        output: &mut [u8; UNITS_ROOM],
    ) -> (usize, u64) {
        let [enter, leave] = layout.switches().map_or([[0; 4]; 2], |both| both.map(Switch::padded));
        let switches = isa.fill64(
            u64::from(u32::from_le_bytes(enter)) | u64::from(u32::from_le_bytes(leave)) << 32,
        );
        let (mut length, mut lacking) = (0, self.leads);
        for (side, lacking) in lacking.iter_mut().enumerate() {
            // SAFETY: `new` clamped the indexes with this table.
            let codes = unsafe { self.codes.get(isa, &self.indexes[side]) };
            *lacking = codes.equal(isa.fill(0)) & self.leads[side].sum16();
            let codes = match layout {
                Layout::OneByte(high) | Layout::TwoBytes(high) => codes | isa.fill(high),
                Layout::Shifts | Layout::Designations(_) => codes,
            };
            let [even, odd] = self.block[side].zip_units(codes);
            let offset = |unit: usize| load_alone(&self.offsets[4 * side + unit]);

            if let Layout::Designations(_) = layout {
                let ([first, third], [second, fourth]) = (even.split(), odd.split());
                for (unit, source) in [first, second, third, fourth].into_iter().enumerate() {
                    // SAFETY: `new` made the offset for this table, from digits under 6, 6, 6 and
                    // 12. Each of the eight units adds less than the 32 bytes that are stored.
                    unsafe {
                        let order = DESIGNATIONS.at(offset(unit));
                        let places = isa.read(order);
                        let text =
                            source.shuffle(places) | switches.shuffle(places ^ isa.fill(SECOND));
                        orders::append(text.bytes(), order, output, &mut length);
                    }
                }
                continue;
            }

            // SAFETY: `new` made the offset for this table, from digits under 6. The last is under
            // 12 only if there are switches.
            let order = |unit: usize| unsafe {
                match layout {
                    Layout::OneByte(_) => ONE_BYTE.at(offset(unit)),
                    Layout::TwoBytes(_) => TWO_BYTES.at(offset(unit)),
                    _ => SHIFTS.at(offset(unit)),
                }
            };
            let orders = [order(0), order(1), order(2), order(3)];
            let mut texts = [[[0; 16]; 2]; 2];
            for (half, source) in [even, odd].into_iter().enumerate() {
                let places = isa.read_lanes([orders[half], orders[half + 2]]);
                let mut text = source.shuffle(places);
                if let Layout::Shifts = layout {
                    text = text | switches.shuffle(places ^ isa.fill(SECOND));
                }
                texts[half] = text.lanes();
            }
            for (unit, order) in orders.into_iter().enumerate() {
                // SAFETY: each of the eight units adds less than the 16 bytes that are stored.
                unsafe { orders::append(texts[unit % 2][unit / 2], order, output, &mut length) };
            }
        }
        (length, if (lacking[0] | lacking[1]).has_high() { Register::mask(lacking) } else { 0 })
    }
}
