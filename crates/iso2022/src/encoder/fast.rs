//! The encoder's fast path: ASCII and one other set, written as the writer itself would.

use iso2022_interpreter::{Coding, Dialect, Renewal, Reset, State, utf8_character};
use iso2022_parser::Element::{G0, G1};
use iso2022_parser::{ESC, Shift};
use iso2022_registry::sets::{IR_6, IR_13};
use iso2022_registry::{Glyph, Set, Size};
use iso2022_simd::{AsciiSet, Codes, PairState, Run, Scheme, Switch, Width};

use super::spelling::joins;
use super::tables::Flat;
use super::{Core, Next};
use crate::outbox::starts_utf8;

/// What a kernel may do in `state`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    state: State,
    /// This is the same in every state, and so is handed on.
    passed: AsciiSet,
    codes: Option<Codes<'static>>,
    /// The two-byte set that alternates with ASCII as G0.
    wide: Option<&'static Set>,
    flat: Option<Flat>,
}

impl Core {
    /// Encodes the plain text that starts `input`, if there is any, and returns its length.
    #[inline]
    pub(super) fn run(&mut self, input: &mut &[u8], output: &mut [u8], next: Next) -> usize {
        let Some(kernel) =
            self.options.kernel.filter(|_| self.writer.started && !self.writer.escape_is_open)
        else {
            return 0;
        };
        if self.plan.as_ref().is_none_or(|plan| plan.state != self.writer.state) {
            self.plan = Some(self.make_plan());
        }
        let joins_marks = self.joins_marks();
        let Some(Plan { state, codes: Some(codes), wide, .. }) = &mut self.plan else {
            return 0;
        };

        let is_wide = wide.map_or(state.gl == G1, |wide| state.sets[0] == Some(wide));
        let mut pair_state = PairState { wide: is_wide, designated: self.writer.designated[1] };
        let mut run = match state.coding {
            Coding::Utf8 => kernel.utf8(codes.plain, input, output),
            _ => kernel.encode(codes, &mut pair_state, input, output),
        };
        let may_join = || match utf8_character(&input[run.read..], next == Next::End) {
            Some((c, _)) => c.is_some_and(joins),
            None => next != Next::End,
        };
        if joins_marks && run.read > 0 && !input[run.read - 1].is_ascii_control() && may_join() {
            give_back(&mut run, &mut pair_state, codes.width, input, output);
        }

        match *wide {
            Some(wide) => state.sets[0] = Some(if pair_state.wide { wide } else { &IR_6 }),
            None => state.gl = if pair_state.wide { G1 } else { G0 },
        }
        let writer = &mut self.writer;
        writer.state = *state;
        if run.lines > 0 && writer.setup.profile.renewal == Renewal::EachLine {
            writer.designated = [false; 4];
        }
        if matches!(codes.width, Width::Double(Scheme::Shifts { .. })) {
            writer.designated[1] = pair_state.designated;
        }
        if writer.setup.profile.forbids_composites {
            let last_word = input[..run.read]
                .iter()
                .rfind(|&&b| (b > b' ' && b != 0x7F) || (b'\n'..=b'\x0c').contains(&b));
            writer.line_is_marked = last_word.map_or(writer.line_is_marked, |&byte| byte > b' ');
        }
        *input = &input[run.read..];
        self.offset += run.read as u64;
        self.line += run.lines as u64;
        run.written
    }

    fn make_plan(&self) -> Plan {
        let (writer, state) = (&self.writer, self.writer.state);
        let passed = self.plan.map_or_else(|| self.passed(), |plan| plan.passed);
        let mut plan = Plan { state, passed, codes: None, wide: None, flat: None };
        let last = std::cell::Cell::new(self.plan.and_then(|plan| plan.flat));
        let only = |plain| Codes { plain, codes: &[], width: Width::Single(0) };
        let with = |set: &'static Set, plain, width| {
            let flat = last.get().filter(|flat| flat.set == set).or_else(|| Flat::of(set))?;
            last.set(Some(flat));
            Some(Codes { plain, codes: flat.codes, width })
        };
        let is_double = |set: &Set| set.shape().width == 2 && set.shape().size == Size::Chars94;
        let Some(g0) = state.set(G0) else {
            return plan;
        };

        if writer.setup.initial.coding != Coding::Iso2022 || state.coding != Coding::Iso2022 {
            // The UTF-8 kernel would let C1 controls through, which only a foreign code allows.
            let is_free = self.has_no_extensions();
            let is_plain =
                state.coding.extends_ascii() && (state.coding != Coding::Utf8 || is_free);
            plan.codes = is_plain.then(|| only(passed));
        } else if let Some((wide, scheme)) =
            self.designations(g0).filter(|&(wide, _)| is_double(wide))
        {
            (plan.codes, plan.wide) = (with(wide, passed, Width::Double(scheme)), Some(wide));
        } else if *g0 != IR_6 {
            // A national version. The writer leaves any other set at SPACE or at a line end.
            if Some(g0) == writer.setup.initial.set(G0) && g0.shape().width == 1 && state.gl == G0 {
                let same = (0x21..0x7F)
                    .filter(|&byte: &u8| g0.glyph(byte.into()) == Some(Glyph::Char(byte.into())));
                let plain =
                    same.fold(AsciiSet::NON_GRAPHIC, |set, byte| set.with(&[byte])).and(passed);
                let is_delimited = matches!(writer.setup.profile.reset, Reset::Delimiters(_));
                plan.codes = with(g0, plain, Width::Single(0))
                    .filter(|_| !is_delimited)
                    .or(Some(only(plain)));
            }
        } else if writer.setup.initial.set(G0) == Some(&IR_6) {
            let g1 = state.set(G1);
            let codes = if writer.is_in_gr(G1) && state.gl == G0 {
                g1.and_then(|set| match set.shape().width {
                    1 => with(set, passed, Width::Single(0x80)),
                    _ => {
                        with(set, passed, Width::Double(Scheme::HighBit)).filter(|_| is_double(set))
                    }
                })
            } else {
                g1.filter(|set| is_double(set))
                    .and_then(|set| with(set, passed, Width::Double(self.shifts(set)?)))
            };
            plan.codes = codes.or((state.gl == G0).then(|| only(passed)));
        }
        Plan { flat: last.get(), ..plan }
    }

    /// The bytes below 08/00 that the writer would write just as they are, under ASCII.
    fn passed(&self) -> AsciiSet {
        let (profile, state) = (self.writer.setup.profile, &self.writer.state);
        let mut passed = AsciiSet::ALL;
        if !self.has_no_extensions() {
            for byte in (0..0x20).chain([0x7F]) {
                if byte == ESC || state.c0_shift(byte).is_some() || !self.has_control(byte) {
                    passed = passed.without(&[byte]);
                }
            }
        }
        if profile.forbids_composites || self.options.new_line {
            passed = passed.without(b"\x08\r");
        }
        match profile.reset {
            Reset::Delimiters(bytes) => passed.without(bytes),
            _ => passed,
        }
    }

    /// The profile's first two-byte set for G0, if the writer would go to it from ASCII for any
    /// character that it has.
    fn designations(&self, g0: &Set) -> Option<(&'static Set, Scheme)> {
        let (writer, state) = (&self.writer, &self.writer.state);
        let wide =
            writer.setup.designations().find(|d| d.element == G0 && d.set.shape().width > 1)?;
        let is_mail = writer.setup.profile.reset == Reset::Left
            || writer.setup.profile.dialect == Dialect::Whatwg;
        let scheme = Scheme::Designations {
            enter: Switch::escape(wide.bytes)?,
            leave: Switch::escape(b"(B")?,
        };
        (is_mail
            && writer.setup.initial.set(G0) == Some(&IR_6)
            && state.gl == G0
            && state.set(G1).is_none_or(|set| *set == IR_13)
            && (*g0 == IR_6 || g0 == wide.set))
            .then_some((wide.set, scheme))
    }

    /// How the writer would shift to `set`, which is G1.
    fn shifts(&self, set: &Set) -> Option<Scheme> {
        let writer = &self.writer;
        let per_line = writer.setup.profile.renewal == Renewal::EachLine;
        let listed = writer.setup.designations().find(|d| d.element == G1 && d.set == set)?;
        (writer.shifts(G1).next() == Some(Shift::Left(G1)) && writer.state.gl <= G1)
            .then_some(Scheme::Shifts { designator: Switch::escape(listed.bytes), per_line })
    }
}

/// Takes the last character out of `run`, with the switches that were written for it.
fn give_back(run: &mut Run, state: &mut PairState, width: Width, input: &[u8], output: &[u8]) {
    run.read = input[..run.read].iter().rposition(|&byte| starts_utf8(byte)).unwrap_or(0);
    let is_double = matches!(width, Width::Double(_)) && !input[run.read].is_ascii();
    run.written -= 1 + usize::from(is_double);
    let mut take = |switch: Switch| {
        let is_there = output[..run.written].ends_with(switch.bytes());
        run.written -= if is_there { switch.bytes().len() } else { 0 };
        is_there
    };
    match width {
        Width::Double(Scheme::Designations { enter, leave }) => {
            state.wide ^= take(enter) || take(leave)
        }
        Width::Double(Scheme::Shifts { designator, .. }) => {
            state.wide ^= take(Switch::SO) || take(Switch::SI);
            state.designated &= !designator.is_some_and(take);
        }
        _ => {}
    }
}
