//! Which kernel writes just what the writer would in its present state, and with what arguments.

use iso2022_interpreter::{Coding, Level, Page, Renewal, Reset, State};
use iso2022_parser::Element::{G0, G1};
use iso2022_parser::{ESC, Shift};
use iso2022_registry::sets::{IR_6, IR_13};
use iso2022_registry::{Glyph, Set, Size};
use iso2022_simd::{AsciiSet, Codes, Scheme, Switch, Width};

use super::Inner;
use super::tables::Tables;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The state that it is for.
    pub state: State,
    pub job: Job,
    /// These are handed on from plan to plan.
    passed: AsciiSet,
    pub tables: Tables,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Job {
    Nothing,
    /// UTF-8, and whether its C1 controls are characters like any other.
    Utf8 {
        plain: AsciiSet,
        has_c1: bool,
    },
    /// The state's own coding system. If some controls need the writer, the bytes that do not.
    Charset(Option<AsciiSet>),
    /// G0, and G1 in GR or by SO and SI.
    Codes(Codes<'static>),
    /// G0 goes back and forth between ASCII and this set.
    Designations(Codes<'static>, &'static Set),
    /// ASCII, and the sets of [`Tables::version`].
    Version(AsciiSet),
}

impl Inner {
    pub(super) fn make_plan(&self, last: Option<Plan>) -> Plan {
        let (passed, mut tables) = last
            .map_or_else(|| (self.passed(), Tables::default()), |last| (last.passed, last.tables));
        let job = self.job(passed, &mut tables).unwrap_or(Job::Nothing);
        Plan { state: self.writer.state, job, passed, tables }
    }

    fn job(&self, passed: AsciiSet, tables: &mut Tables) -> Option<Job> {
        let (writer, state) = (&self.writer, &self.writer.state);
        let (g0, initial) = (state.set(G0)?, &writer.setup.initial);
        let only = |plain| Codes { plain, codes: &[], width: Width::Single(0) };
        let mut with = |set, plain, width| Some(Codes { plain, codes: tables.set(set)?, width });
        let is_double = |set: &Set| set.shape().width == 2 && set.shape().size == Size::Chars94;

        if state.coding == Coding::Utf8 {
            let has_c1 = self.has_no_extensions();
            (initial.coding == Coding::Utf8).then_some(Job::Utf8 { plain: passed, has_c1 })
        } else if state.coding != Coding::Iso2022 {
            let passes_all = self.has_no_extensions() && passed == AsciiSet::ALL;
            Some(Job::Charset((!passes_all).then_some(passed)))
        } else if let Some((wide, scheme)) =
            self.designations(g0).filter(|&(wide, _)| is_double(wide))
        {
            Some(Job::Designations(with(wide, passed, Width::Double(scheme))?, wide))
        } else if *g0 != IR_6 {
            // A national version. The writer leaves any other set at SPACE or at a line end.
            if Some(g0) != initial.set(G0) || g0.shape().width > 1 || state.gl != G0 {
                return None;
            }
            let same = (0x21..0x7F)
                .filter(|&byte: &u8| g0.glyph(byte.into()) == Some(Glyph::Char(byte.into())));
            let plain = same.fold(AsciiSet::NON_GRAPHIC, |set, byte| set.with(&[byte])).and(passed);
            let avoided = writer.writing.avoided_positions;
            let plain = plain.without(avoided);
            let is_whole =
                avoided.is_empty() && !matches!(writer.setup.profile.reset, Reset::Delimiters(_));
            Some(Job::Codes(
                with(g0, plain, Width::Single(0)).filter(|_| is_whole).unwrap_or(only(plain)),
            ))
        } else if initial.set(G0) != Some(&IR_6) {
            None
        } else if self.version.is_some()
            && state.level > Some(Level::One)
            && state.sets.iter().flatten().all(|set| set.shape().width == 1)
        {
            tables.update_version(writer);
            Some(Job::Version(passed))
        } else {
            // A VT220 has ASCII in G1 too, and its other letters in G2.
            let element = state.gr.filter(|_| state.set(G1) == Some(&IR_6)).unwrap_or(G1);
            let in_gr = writer.is_in_gr(element) && state.gl == G0;
            let codes = state.set(element).and_then(|set| match (in_gr, is_double(set)) {
                (true, true) => with(set, passed, Width::Double(Scheme::HighBit)),
                (true, false) if set.shape().width == 1 => with(set, passed, Width::Single(0x80)),
                (false, true) if element == G1 => {
                    with(set, passed, Width::Double(self.shifts(set)?))
                }
                _ => None,
            });
            codes.or((state.gl == G0).then(|| only(passed))).map(Job::Codes)
        }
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
        for byte in (0x08..=b'\r').filter(|_| profile.forbids_composites) {
            passed = if Page::can_skip(state, byte) { passed } else { passed.without(&[byte]) };
        }
        if self.options.new_line {
            passed = passed.without(b"\r");
        }
        if profile.character_references {
            passed = passed.without(b"&");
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
        let leaves_at_controls = writer.setup.profile.reset == Reset::Left
            || writer.setup.profile.rejects_controls_in_other_sets();
        let scheme = Scheme::Designations {
            enter: Switch::escape(wide.bytes)?,
            leave: Switch::escape(b"(B")?,
        };
        (leaves_at_controls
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
