//! Which kernel can be proved right for the state, and with what arguments.
//!
//! A kernel is given only the bytes, sets and switches that the interpreter would read as plain
//! text, and that the judge, if there is one, would pass. It stops before anything else.

use iso2022_interpreter::{
    Area, Coding, Controls, Event, Exit, Extensibility, Interpreter, Judge, Renewal, Reset, Step,
};
use iso2022_parser::Element::{self, G0, G1, G2, G3};
use iso2022_parser::{ESC, SI, SO, Shift, Target};
use iso2022_registry::sets::{IR_1, IR_6, IR_14, IR_77, KS_X_1001_2002};
use iso2022_registry::{Cell, Set, Size};
use iso2022_simd::{AsciiSet, Pairs, Scheme, Singles, Switch};

/// The designations that the stream made last, and so is likely to make again.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RecentDesignations {
    /// The last designation of a two-byte set as G0.
    wide: Option<Known>,
    /// The last designation of ASCII or Roman as G0.
    narrow: Option<Known>,
    /// The last designation of a two-byte set as G1.
    designator: Option<Known>,
    /// Whether G1 was last used in GL.
    shifts_out: bool,
    /// Whether the last step was IRR, without which the next would designate another edition.
    revised: bool,
}

type Known = (Switch, &'static Set);

impl RecentDesignations {
    /// For a stream that is joined at any point, which may be just after IRR.
    pub fn unknown() -> Self {
        Self { revised: true, ..Self::default() }
    }

    /// Learns from a step that the interpreter had to take. Returns whether it may have learnt anything.
    #[inline]
    pub fn note(&mut self, step: &Step, bytes: &[u8], conforms: bool) -> bool {
        let revised =
            std::mem::replace(&mut self.revised, matches!(step.event, Event::Revision(_)));
        match step.event {
            Event::Designation(Target::G(element), set) => {
                let is_plain = conforms && !step.lost && bytes[0] == ESC && !revised;
                let known =
                    Switch::escape(&bytes[1..]).filter(|_| is_plain).map(|switch| (switch, set));
                match element {
                    G0 if double(set).is_some() => self.wide = known,
                    G0 if identical(set).is_some() => self.narrow = known,
                    G1 => self.designator = known,
                    _ => {}
                }
            }
            Event::Shift(shift) => self.shifts_out |= shift == Shift::Left(G1),
            Event::Graphic(character)
                if character.area == Area::Right
                    && !step.lost
                    && (self.shifts_out || self.wide.is_some()) =>
            {
                (self.shifts_out, self.wide) = (false, None);
            }
            _ => return false,
        }
        true
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Plan {
    Nothing,
    Utf8(AsciiSet),
    /// The state's own coding system, and whether ESC, SO and SI act in it.
    Charset(bool),
    Singles(Singles<'static>),
    Pairs {
        pairs: Pairs<'static>,
        /// The switch that may be taken after a run, although no character follows it.
        leave: Option<Switch>,
        /// The two sets that G0 goes back and forth between, if it does.
        sets: Option<[&'static Set; 2]>,
    },
}

pub(super) struct Planner<'a> {
    pub interpreter: &'a Interpreter,
    pub judge: Option<&'a Judge>,
    pub recent: &'a RecentDesignations,
}

impl Planner<'_> {
    #[inline(always)]
    pub fn plan(&self) -> Plan {
        let (setup, state) = (self.interpreter.setup(), self.interpreter.state());
        let passed = self.passed();
        let in_ascii = !setup.terminal || state.set(state.gl) == Some(&IR_6);
        let stops_only_at_switches = passed == const { AsciiSet::ALL.without(&[ESC, SO, SI]) };
        match state.coding {
            Coding::Iso2022 => {
                // The kernels do not normalize.
                let pairs = if setup.profile.normalizes { None } else { self.pairs(passed) };
                pairs.unwrap_or_else(|| self.singles(passed))
            }
            Coding::Utf8 if in_ascii && (self.judge.is_none() || setup.profile.eight_bit) => {
                Plan::Utf8(passed)
            }
            Coding::Foreign(charset)
                if setup.terminal
                    && (in_ascii && stops_only_at_switches && charset.extends_ascii())
                    && self.judge.is_none() =>
            {
                Plan::Charset(true)
            }
            coding
                if crate::charset::has_runs(coding)
                    && !setup.terminal
                    && state.exit == Exit::Never
                    && (self.judge.is_none() || !setup.is_extensible()) =>
            {
                Plan::Charset(false)
            }
            coding if coding.extends_ascii() && in_ascii => {
                let (left, right) = (None, [None; 3]);
                Plan::Singles(Singles {
                    plain: passed,
                    left,
                    right,
                    shifts: false,
                    single_shifts: false,
                    crlf: false,
                })
            }
            // A terminal reads the ASCII half of its host's code through the set in GL.
            coding if coding.extends_ascii() && self.judge.is_none() => self.singles(passed),
            _ => Plan::Nothing,
        }
    }

    /// The bytes below 08/00 that stand for themselves when ASCII is in GL.
    #[inline]
    fn passed(&self) -> AsciiSet {
        let (setup, state) = (self.interpreter.setup(), self.interpreter.state());
        let [delimiters, repairable] = self.interpreter.significant();
        let mut passed = AsciiSet::ALL.without(delimiters).without(repairable);
        let judge = self.judge.filter(|_| setup.profile.extensibility != Extensibility::None);
        // The bytes of a sequence are ASCII, whatever set is in GL.
        let is_national = state.set(state.gl) != Some(&IR_6);
        if setup.is_extensible()
            || judge.is_some()
            || is_national
            || *state.c1 != IR_77
            || state.exit == Exit::StandardReturn
        {
            passed = passed.and(const { AsciiSet::ALL.without(&[ESC, SO, SI]) });
        }
        if *state.c0 != IR_1 || judge.is_some() {
            for byte in (0..0x20).chain([0x7F]) {
                if state.c0_shift(byte).is_some() || judge.is_some_and(|judge| !judge.passes(byte))
                {
                    passed = passed.without(&[byte]);
                }
            }
        }
        passed
    }

    #[inline(always)]
    fn pairs(&self, passed: AsciiSet) -> Option<Plan> {
        let (setup, state) = (self.interpreter.setup(), self.interpreter.state());
        // The judge follows identifications, and so must see each designation.
        if self.judge.is_some_and(|judge| setup.profile.by_agreement || judge.has_version()) {
            return None;
        }
        let g0 = state.set(G0)?;
        if let Some(plain) = identical(g0).map(|plain| plain.and(passed)) {
            if let Some(cells) = state.set(G1).and_then(double)
                && let Some(scheme) = self.shifts()
            {
                let leave = self.judge.is_none().then_some(Switch::SI);
                return Some(Plan::Pairs {
                    pairs: Pairs { plain, cells, scheme },
                    leave,
                    sets: None,
                });
            }
            if let Some(cells) = self.gr().and_then(|gr| state.set(gr)).and_then(double) {
                let composes =
                    setup.profile.composes_hangul && state.set(G1) == Some(&KS_X_1001_2002);
                let cells = if composes { without_filler(cells) } else { cells };
                let pairs = Pairs { plain, cells, scheme: Scheme::HighBit };
                return (state.gl == G0).then_some(Plan::Pairs { pairs, leave: None, sets: None });
            }
        }

        // Until the stream has designated its sets, the profile's first choices stand in for them.
        let listed = |wanted: fn(&'static Set) -> bool| {
            let first = setup.designations().find(|d| d.element == G0 && wanted(d.set))?;
            Some((Switch::escape(first.bytes)?, first.set))
        };
        let fresh = self.recent.narrow.is_none();
        let (enter, wide) =
            self.recent.wide.or_else(|| listed(|set| double(set).is_some()).filter(|_| fresh))?;
        let (leave, narrow) = self.recent.narrow.or_else(|| listed(|set| *set == IR_6))?;
        let (plain, cells) = (identical(narrow)?.and(passed), double(wide)?);
        let pairs = Pairs { plain, cells, scheme: Scheme::Designations { enter, leave } };
        let is_lenient = self.judge.is_none() && !setup.profile.rejects_adjacent_designations();
        let (leave, sets) = (is_lenient.then_some(leave), Some([narrow, wide]));
        (state.gl == G0 && (g0 == wide || g0 == narrow)).then_some(Plan::Pairs {
            pairs,
            leave,
            sets,
        })
    }

    /// How G1 is reached, if that is by SO and SI.
    #[inline(always)]
    fn shifts(&self) -> Option<Scheme> {
        let (setup, state) = (self.interpreter.setup(), self.interpreter.state());
        // A terminal ignores SO into the G1 of a code that has no shifts.
        if setup.profile.extensibility != Extensibility::Full
            || setup.profile.rejects_unlisted_functions()
            || state.gl > G1
            || (*state.c0 != IR_1 && !state.has_shift(Shift::Left(G1)))
            || !(self.recent.shifts_out || state.gr.is_none())
        {
            return None;
        }
        let designator = self.recent.designator.filter(|known| Some(known.1) == state.set(G1));
        // With a GR, a designation of G1 may also invoke it.
        let designator = designator.filter(|_| state.gr.is_none()).map(|known| known.0);
        match (self.judge, setup.profile.renewal) {
            (None, _) => Some(Scheme::Shifts { designator, per_line: false }),
            (Some(judge), _) if !judge.allows(Shift::Left(G1)) => None,
            (_, Renewal::EachLine) => Some(Scheme::Shifts { designator, per_line: true }),
            (Some(judge), _) => judge
                .is_designated(G1)
                .then_some(Scheme::Shifts { designator: None, per_line: false }),
        }
    }

    /// The element in GR, unless any use of it would be a finding.
    fn gr(&self) -> Option<Element> {
        let is_allowed = self.judge.is_none() || self.interpreter.setup().profile.eight_bit;
        let state = self.interpreter.state();
        state.gr.filter(|_| is_allowed && state.coding == Coding::Iso2022)
    }

    #[inline(always)]
    fn singles(&self, passed: AsciiSet) -> Plan {
        let (setup, state) = (self.interpreter.setup(), self.interpreter.state());
        let cells =
            |element| state.set(element).filter(|_| !setup.profile.normalizes)?.table()?.single();
        let gl = state.set(state.gl);
        let (plain, left) = match gl.and_then(identical) {
            Some(plain) if state.gl == G0 || self.judge.is_none() => (plain, None),
            _ if setup.profile.rejects_controls_in_other_sets() => {
                (AsciiSet::NONE, cells(state.gl))
            }
            // SPACE and the controls may change the state or be findings.
            _ if setup.profile.reset != Reset::Never || setup.repair => (AsciiSet::NONE, None),
            _ if gl.is_some_and(|set| set.shape().size == Size::Chars96) => {
                (AsciiSet::NON_GRAPHIC.without(b" \x7f"), cells(state.gl))
            }
            _ => (AsciiSet::NON_GRAPHIC, cells(state.gl)),
        };
        let plain = match setup.profile.reset {
            Reset::LeftAndShift if state.gl != G0 => AsciiSet::NONE,
            _ => plain.and(passed),
        };
        let right = if self.gr().is_some() { [cells(G1), cells(G2), cells(G3)] } else { [None; 3] };
        // On a terminal, LS1R may bring back the host's set rather than G1.
        let shifts = setup.is_extensible()
            && !setup.terminal
            && right.iter().flatten().count() > 1
            && self.judge.is_none_or(|judge| judge.allows(Shift::Right(G1)));
        let crlf = plain.contains(b'\n')
            && !plain.contains(b'\r')
            && self.judge.is_some_and(|judge| judge.has_control(b'\r') && !judge.passes(b'\r'));
        let single_shifts = setup.profile.extensibility == Extensibility::Full
            && (setup.profile.eight_bit
                && setup.profile.controls == Controls::Any
                && !setup.terminal)
            && right[1..].iter().any(Option::is_some)
            && state.has_shift(Shift::Single(G2))
            && self.judge.is_none_or(|judge| judge.allows(Shift::Single(G2)));
        Plan::Singles(Singles { plain, left, right, shifts, single_shifts, crlf })
    }
}

/// The bytes that `set` has in common with ASCII, if that is nearly all of them.
#[inline]
fn identical(set: &Set) -> Option<AsciiSet> {
    if *set == IR_6 {
        Some(AsciiSet::ALL)
    } else {
        (*set == IR_14).then_some(const { AsciiSet::ALL.without(b"\\~") })
    }
}

#[inline]
fn double(set: &'static Set) -> Option<&'static [Cell; 96 * 96]> {
    set.table().filter(|_| set.shape().size == Size::Chars94)?.double()
}

/// The `cells` of KS X 1001 with the filler left to the interpreter, since it may start a syllable.
fn without_filler(cells: &[Cell; 96 * 96]) -> &'static [Cell; 96 * 96] {
    static CELLS: std::sync::OnceLock<[Cell; 96 * 96]> = std::sync::OnceLock::new();
    let filler = iso2022_registry::plain_cell('\u{3164}');
    CELLS.get_or_init(|| {
        cells.map(|it| if it == filler { iso2022_registry::UNALLOCATED } else { it })
    })
}
