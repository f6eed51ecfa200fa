//! A profile with what was agreed outside the stream.

use iso2022_registry::{Family, Set};

use crate::{Charset, Designation, Extensibility, Profile, Sets, State};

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

impl PartialEq for Setup {
    fn eq(&self, other: &Self) -> bool {
        let Self { profile, initial, enabled, defined, terminal, repair, charsets } = *self;
        (profile, initial, enabled) == (other.profile, other.initial, other.enabled)
            && (defined, terminal, repair) == (other.defined, other.terminal, other.repair)
            && core::ptr::fn_addr_eq(charsets, other.charsets)
    }
}

impl Eq for Setup {}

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

    /// Whether announcers act, and a stream is held to them. A terminal has other uses for them.
    #[must_use]
    pub fn obeys_announcers(&self) -> bool {
        matches!(self.profile.sets, Sets::Any) && !self.terminal && !self.profile.own_controls
    }

    /// Whether designations and shifts act even where the profile has none.
    #[inline]
    #[must_use]
    pub fn is_extensible(&self) -> bool {
        self.terminal || self.profile.extensibility == Extensibility::Full
    }
}
