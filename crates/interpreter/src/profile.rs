//! What a profile can say. The profiles themselves are in [`crate::profiles`].

use iso2022_parser::{Element, Shift};
use iso2022_registry::{Family, Set};

use crate::{Charset, Level, Severity, State};

/// A code that is built on ISO 2022, as data.
#[derive(Debug)]
#[non_exhaustive]
pub struct Profile {
    /// Its label.
    pub name: &'static str,
    /// Its other labels, separated by spaces.
    pub aliases: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// What is read although it does not conform, in a line.
    pub tolerates: &'static str,
    /// The document that findings cite.
    pub source: &'static str,
    /// The state at the start of a stream.
    pub initial: State,
    /// Whether a byte may have its eighth bit set.
    pub eight_bit: bool,
    /// Whether escape sequences and shifts act.
    pub extensibility: Extensibility,
    /// The designations that conform.
    pub sets: Sets,
    /// Designations that do not conform, and that senders use in another sense than the register.
    pub misused: &'static [Designation],
    /// Whose private final bytes it has.
    pub family: Option<Family>,
    /// Whether a final byte stands for the newest edition of its set.
    pub newest: bool,
    /// Whether vendors' characters are read at positions that a set leaves unallocated.
    pub vendors: bool,
    /// The shifts that conform.
    pub shifts: &'static [Shift],
    /// Where single-shifted bytes come from.
    pub operands: Operands,
    /// Whether DOCS conforms.
    pub other_codings: bool,
    /// The other control functions that conform.
    pub controls: Controls,
    /// Where the initial sets must be back in force.
    pub reset: Reset,
    /// How often G1, G2 and G3 must be designated.
    pub renewal: Renewal,
    /// How grave a switch of sets is when no character follows it.
    pub empty_segments: Option<Severity>,
    /// Whether it forbids composite characters made with BS or CR.
    pub forbids_composites: bool,
    /// What no table can say of it.
    pub dialect: Dialect,
}

impl Profile {
    /// Whether the code has the control character `byte`, as far as is known, in `state`.
    #[must_use]
    pub fn has_control(&self, state: &State, byte: u8) -> bool {
        let set = if byte < 0x80 { state.c0 } else { state.c1 };
        match (self.dialect, self.controls) {
            // DELETE is in neither set.
            (Dialect::Iso4873(_), _) => {
                byte == 0x7F || set.controls().is_none() || set.control(byte).is_some()
            }
            (_, Controls::Only(allowed)) => allowed.contains(&byte),
            (_, controls) => byte < 0x80 || controls == Controls::Any,
        }
    }
}

impl PartialEq for Profile {
    /// Each profile exists once, so its address identifies it.
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
    }
}

/// How far a code can be extended from within a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extensibility {
    /// Every designation and shift acts, whether or not it conforms.
    Full,
    /// The sets are fixed, as in EUC. Only the shifts that conform act; the rest is text.
    Fixed,
    /// It is not an ISO 2022 code, and ESC is a character like any other.
    None,
}

/// The designations that a profile allows.
#[derive(Clone, Copy, Debug)]
pub enum Sets {
    /// Any registered set, and those of the profile's family.
    Any,
    /// These, in the order in which an encoder prefers them.
    Listed(&'static [Designation]),
}

/// An escape sequence, and what it designates under a profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Designation {
    /// All that follows ESC.
    pub bytes: &'static [u8],
    /// The element that receives the set.
    pub element: Element,
    /// The set.
    pub set: &'static Set,
}

/// The half of the code table that single-shifted bytes come from (ECMA-35 §8.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// GL.
    Left,
    /// GR.
    Right,
    /// The profile does not say.
    Either,
}

/// The control functions that a profile allows besides those of code extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controls {
    /// All.
    Any,
    /// All that are coded in seven bits. A byte of columns 08 and 09 means nothing.
    SevenBit,
    /// The C0 controls and DELETE, but no sequence.
    C0,
    /// These C0 controls.
    Only(&'static [u8]),
}

/// Where a profile wants its initial sets back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reset {
    /// Nowhere.
    Never,
    /// GL holds ASCII or Roman at SPACE and at any control, and ASCII at the end.
    Left,
    /// As `Left`, and a line starts shifted in even if its sender forgot SI.
    LeftAndShift,
    /// These bytes and the end come in the initial state, and bring it back.
    Delimiters(&'static [u8]),
}

/// How often a profile wants G1, G2 and G3 designated before they are invoked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Renewal {
    /// The initial sets need no designation.
    Never,
    /// Once, at the start of a line.
    Once,
    /// On each line.
    EachLine,
}

/// The part of a profile that is code. Each has a module of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Nothing beyond ISO 2022.
    Plain,
    /// ISO 646, which has its own identification.
    Iso646,
    /// ISO 4873, at no more than this level.
    Iso4873(Option<Level>),
    /// The algorithm of the WHATWG Encoding Standard.
    Whatwg,
    /// X11 Compound Text.
    CompoundText,
    /// MARC-8.
    Marc8,
    /// GNU Emacs.
    Emacs,
    /// ARIB STD-B24.
    Arib,
    /// The Linux console.
    Linux,
}

/// A profile, with all that was agreed outside the stream.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    /// The profile.
    pub profile: &'static Profile,
    /// The state at the start.
    pub initial: State,
    /// A bit for each of the profile's listed designations that conforms here.
    pub enabled: u32,
    /// Users' own sets.
    pub defined: &'static [&'static Set],
    /// Whether a terminal reads the stream.
    pub terminal: bool,
    /// Whether a designation is recognised when its ESC has been stripped.
    pub repair: bool,
    /// Finds a charset that a stream calls for by name.
    pub charsets: fn(&[u8]) -> Option<&'static dyn Charset>,
}

impl Setup {
    /// `profile` as it stands.
    #[must_use]
    pub const fn new(profile: &'static Profile) -> Self {
        Self {
            profile,
            initial: profile.initial,
            enabled: u32::MAX,
            defined: &[],
            terminal: matches!(profile.family, Some(Family::Dec)),
            repair: false,
            charsets: |_| None,
        }
    }

    /// The listed designations that conform, in the order in which an encoder prefers them.
    #[inline]
    pub fn designations(&self) -> impl Iterator<Item = &'static Designation> + Clone + use<> {
        let listed = match self.profile.sets {
            Sets::Any => &[],
            Sets::Listed(listed) => listed,
        };
        let enabled = self.enabled;
        listed.iter().zip(0..).filter(move |(_, bit)| enabled >> bit & 1 != 0).map(|(d, _)| d)
    }

    /// Whether designations and shifts act even where the profile has none.
    #[inline]
    #[must_use]
    pub fn is_extensible(&self) -> bool {
        self.terminal || self.profile.extensibility == Extensibility::Full
    }
}
