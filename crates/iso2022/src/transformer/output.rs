//! Writing each step of a stream in the other form.

use iso2022_interpreter::{
    Announced, Area, Cause, Character, Coding, Event, Level, Profile, State,
};
use iso2022_parser::Element::{self, G0, G1};
use iso2022_parser::{ESC, Shift, Target, Token};
use iso2022_registry::sets::*;
use iso2022_registry::{Family, Glyph, Set, Size};

use crate::designation::{self, DesignationBytes};
use crate::pending::PendingOutput;
use crate::scanner::LocatedStep;
use crate::{Fault, OnError};

/// How many bits a code uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Every set is invoked into GL, and C1 controls are escape sequences.
    SevenBit,
    /// G1 to G3 are invoked into GR, and C1 controls are single bytes.
    EightBit,
}

/// Why a step has no form in the output, unless the step itself says.
type Written = Result<(), Option<Cause>>;

#[derive(Clone, Debug)]
pub(super) struct Output {
    pub pending: PendingOutput,
    profile: &'static Profile,
    form: Form,
    pub on_error: OnError,
    /// What a reader of the output has in force.
    state: State,
    announced: Announced,
    /// The input's own last designation of each element.
    designations: [Option<(&'static Set, DesignationBytes)>; 4],
    /// Whether the input's last locking shift was LS1R, LS2R or LS3R.
    shifted_right: bool,
    /// The input's C0 set, while ISO 646's stands in for it because it lacks SO and SI.
    displaced_c0: Option<&'static Set>,
}

impl Output {
    pub fn new(profile: &'static Profile, form: Form) -> Self {
        Self {
            pending: PendingOutput::default(),
            profile,
            form,
            on_error: OnError::Replace,
            state: if form == Form::SevenBit { State::SEVEN_BIT } else { State::EIGHT_BIT },
            announced: Announced::default(),
            designations: Default::default(),
            shifted_right: false,
            displaced_c0: None,
        }
    }

    /// Whether `other` would write any step just as this one would.
    pub fn writes_like(&self, other: &Self) -> bool {
        let Self { profile, form, on_error, state, announced, designations, .. } = self;
        (state, announced, designations) == (&other.state, &other.announced, &other.designations)
            && (profile, form, on_error) == (&other.profile, &other.form, &other.on_error)
            && (self.shifted_right, self.displaced_c0) == (other.shifted_right, other.displaced_c0)
    }

    pub fn take(&mut self, located: &LocatedStep) {
        let LocatedStep { step, bytes, function, state: input, .. } = *located;
        let written = match step.event {
            Event::Coding(_) => {
                self.shift_in();
                self.verbatim(bytes)
            }
            _ if self.state.coding != Coding::Iso2022 => self.verbatim(bytes),
            // A composed syllable is written as its four characters.
            Event::Graphic(mut letter @ Character { code: None, glyph: Some(_), .. })
                if !step.lost =>
            {
                bytes.as_chunks().0.iter().try_for_each(|&pair| {
                    letter.code = Some(u32::from(u16::from_be_bytes(pair) & 0x7F7F));
                    self.character(letter)
                })
            }
            Event::Graphic(character) => self.character(character),
            Event::Shift(shift) => {
                self.shifted_right = matches!(shift, Shift::Right(_));
                // Otherwise shifts are written where the characters need them.
                let ways = self.announced.invocations(shift.element());
                let is_allowed = if self.shifted_right {
                    ways.right
                } else {
                    ways.left && self.announced.any_of(b"ACDLMN").is_none()
                };
                if self.keeps_shifts() && is_allowed {
                    self.shift(shift);
                }
                Ok(())
            }
            Event::Designation(target, set) => self.designation(target, set, bytes, input),
            Event::Announcer(final_byte) => {
                self.announcer(final_byte);
                Ok(())
            }
            Event::Control(token) => self.control(token, function, input),
            Event::Text(Glyph::Char(' ')) => self.control(Token::C0(b' '), bytes, input),
            Event::Unreadable => Err(None),
            _ => self.verbatim(bytes),
        };
        if let Err(cause) = written {
            self.fault(located, cause);
        }
        self.state.coding = input.coding;
    }

    /// Brings G0 into GL, as SPACE, the controls and the end of the stream need.
    pub fn shift_in(&mut self) {
        self.invoke(Shift::Left(G0));
        if let Some(c0) = self.displaced_c0.take() {
            self.designate(Target::C0, c0);
        }
    }

    fn verbatim(&mut self, bytes: &[u8]) -> Written {
        (self.form == Form::EightBit || bytes.is_ascii())
            .then(|| self.pending.put(bytes))
            .ok_or(None)
    }

    /// ECMA-35 §15.2.
    fn announcer(&mut self, final_byte: u8) {
        let is_seven_bit = self.form == Form::SevenBit;
        let final_byte = match final_byte {
            b'J' if !is_seven_bit => return,
            b'J' | b'K' if self.announced.is_seven_bit() => return,
            b'K' if is_seven_bit => b'J',
            b'C' if is_seven_bit => b'D',
            // A reader must know that this is a level's 7-bit form, and that LS1R is SO.
            b'E' | b'L'..=b'N' if is_seven_bit && !self.announced.is_seven_bit() => {
                self.announcer(b'J');
                final_byte
            }
            _ => final_byte,
        };
        self.pending.put(&[ESC, b' ', final_byte]);
        self.announced.insert(final_byte);
        self.state.level = self.announced.any_of(b"LMN").and_then(Level::announced_by);
    }

    /// Whether it has been announced that shifts survive a change of form.
    fn keeps_shifts(&self) -> bool {
        self.announced.contains(b'E')
    }

    fn designation(
        &mut self,
        target: Target,
        set: &'static Set,
        bytes: &[u8],
        input: &State,
    ) -> Written {
        self.may_hold(target, set)?;
        if target == Target::C0 {
            self.shift_in();
        }
        self.pending.put(bytes);
        self.note_designation(target, set);
        if let Target::G(element) = target {
            self.designations[element as usize] = Some((set, bytes.into()));
        }
        // Unless an announcer says that this invokes G1, readers differ on that.
        if target == Target::G(G1)
            && self.form == Form::EightBit
            && input.level.is_none()
            && self.announced.invocations(G1).right
        {
            self.invoke(Shift::Right(G1));
        }
        Ok(())
    }

    /// Fails if an announcer rules out `set` as `target`.
    fn may_hold(&self, target: Target, set: &Set) -> Written {
        let by = match target {
            Target::G(_) if set.family() == Family::Empty => None,
            Target::G(_) if set.shape().size == Size::Chars96 && self.announced.contains(b'H') => {
                Some(b'H')
            }
            Target::G(element) if !self.announced.invocations(element).any() => {
                self.announced.governing(element)
            }
            _ => None,
        };
        by.map_or(Ok(()), |by| Err(Some(Cause::NotAsAnnounced(by))))
    }

    fn note_designation(&mut self, target: Target, set: &'static Set) {
        self.state.designate(target, set);
        match target {
            Target::G(G0) if self.announced.any_of(b"AC").is_some() => self.state.gl = G0,
            Target::G(G1) if self.announced.any_of(b"CDLMN").is_some() => {
                self.state.gr = self.state.gr.and(Some(G1))
            }
            _ => {}
        }
    }

    /// Designates a set that the output lacks, as the input did if it did.
    fn designate(&mut self, target: Target, set: &'static Set) -> Option<()> {
        if self.state.designated(target) != Some(set) {
            let own = match target {
                Target::G(element) => {
                    self.designations[element as usize].clone().filter(|own| own.0 == set)
                }
                _ => None,
            };
            self.pending.put(&own.map(|own| own.1).or_else(|| designation::bytes(target, set))?);
            self.note_designation(target, set);
        }
        Some(())
    }

    fn control(&mut self, token: Token, bytes: &[u8], input: &State) -> Written {
        // Under a code with fixed sets these were text, but a reader of the output would obey them.
        let extends = match token {
            Token::C0(byte) => input.c0_shift(byte).is_some(),
            Token::C1(byte) => input.is_iso6429_c1(byte) && token.is_code_extension(),
            Token::Malformed(_) => true,
            _ => token.is_code_extension(),
        };
        if extends {
            return Err(None);
        }
        self.shift_in();
        self.designate(Target::C0, input.c0);
        self.designate(Target::C1, input.c1);
        let (c1, rest) = match bytes {
            [ESC, fe @ 0x40..0x60, rest @ ..] => (fe + 0x40, rest),
            [c1 @ 0x80..=0x9F, rest @ ..] => (*c1, rest),
            _ => return self.verbatim(bytes),
        };
        if self.has_c1_bytes() {
            self.pending.put(&[c1]);
        } else {
            self.pending.put(&[ESC, c1 - 0x40]);
        }
        self.verbatim(rest)
    }

    fn has_c1_bytes(&self) -> bool {
        self.form == Form::EightBit && !self.announced.contains(b'F')
    }

    fn character(&mut self, character: Character) -> Written {
        let Character { element, mut set, area, code, .. } = character;
        let code = code.ok_or(None)?.to_be_bytes();
        // EUC-TW has its planes in one set, and ISO 2022 has a set for each.
        if set == Some(&CNS_11643_PLANES) {
            let planes = [&IR_171, &IR_172, &IR_183, &IR_184, &IR_185, &IR_186, &IR_187];
            set = Some(planes.get(usize::from(code[1] - 0x21)).ok_or(None)?);
        }
        let shift = self
            .shift_for(element, area)
            .ok_or_else(|| self.announced.governing(element).map(Cause::NotAsAnnounced))?;
        if let Some(set) = set.filter(|&set| self.state.set(element) != Some(set)) {
            self.may_hold(Target::G(element), set)?;
            self.designate(Target::G(element), set).ok_or(None)?;
        }
        let is_right = match shift {
            Shift::Single(_) => {
                // The C0 set may have it where the C1 set has not.
                let in_c0 = (0..0x20).find(|&byte| {
                    !self.state.has_shift(shift) && self.state.c0_shift(byte) == Some(shift)
                });
                self.pending.put(
                    in_c0.as_ref().map_or(shift.bytes(self.has_c1_bytes()), std::slice::from_ref),
                );
                self.announced.contains(b'\\')
            }
            _ => {
                self.invoke(shift);
                matches!(shift, Shift::Right(_))
            }
        };
        let high = u8::from(is_right && self.form == Form::EightBit) << 7;
        let width = usize::from(set.map_or(1, |set| set.shape().width));
        self.pending.put(&code.map(|byte| byte | high)[4 - width..]);
        Ok(())
    }

    /// How the output invokes a character that the input took from `area`, within the announcers.
    fn shift_for(&self, element: Element, area: Area) -> Option<Shift> {
        let ways = self.announced.invocations(element);
        let was_right = area == Area::Right || (self.shifted_right && element != G0);
        let locking = match self.form {
            _ if self.keeps_shifts() && was_right && ways.right => Some(Shift::Right(element)),
            _ if self.keeps_shifts() && ways.left => Some(Shift::Left(element)),
            Form::EightBit if ways.reaches_right() => Some(Shift::Right(element)),
            _ => (ways.left || ways.reaches_right()).then_some(Shift::Left(element)),
        };
        let single = Some(Shift::Single(element)).filter(|_| ways.single && element > G1);
        if area == Area::Single { single.or(locking) } else { locking.or(single) }
    }

    fn invoke(&mut self, shift: Shift) {
        let mut after = self.state;
        after.invoke(shift);
        if (after.gl, after.gr) != (self.state.gl, self.state.gr) {
            self.shift(shift);
        }
    }

    fn shift(&mut self, shift: Shift) {
        if !self.state.has_shift(shift) {
            self.displaced_c0 = Some(self.state.c0);
            self.designate(Target::C0, &IR_1);
        }
        self.state.invoke(shift);
        self.pending.put(shift.bytes(false));
    }

    fn fault(&mut self, located: &LocatedStep, cause: Option<Cause>) {
        let substitute = match self.on_error {
            OnError::Replace => "?".into(),
            OnError::Skip => String::new(),
            OnError::Escape => located.bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect(),
        };
        if !substitute.is_empty() && self.state.coding == Coding::Iso2022 {
            self.designate(Target::G(G0), &IR_6);
            self.shift_in();
        }
        self.pending.put(substitute.as_bytes());
        let high = located.bytes.iter().find(|byte| !byte.is_ascii());
        let cause = cause.or(located.step.cause).or(high.map(|&byte| Cause::EighthBit(byte)));
        let cause = cause.unwrap_or(Cause::WouldExtend(located.bytes[0].into()));
        self.pending.report(Fault::new(located.place.clone(), cause, self.profile));
    }
}
