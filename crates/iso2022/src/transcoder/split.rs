//! Starting a transcoder in the middle of a stream.

use super::Transcoder;
use crate::{Encoder, Splittable};

impl Splittable for Transcoder {
    fn skipping(&self, bytes: u64, lines: u64) -> Option<Self> {
        let encoder = self.rebased_encoder()?;
        let (editor, direct) = (self.editor.rebased(), self.direct.clone());
        Some(Self { editor, direct, ..Self::new(self.decoder.skipping(bytes, lines)?, encoder) })
    }

    fn has_same_state(&self, other: &Self) -> bool {
        let encoders = self.rebased_encoder().zip(other.rebased_encoder());
        encoders.is_some_and(|(ours, theirs)| ours.has_same_state(&theirs))
            && self.editor.rebased() == other.editor.rebased()
            && self.decoder.has_same_state(&other.decoder)
    }
}

impl Transcoder {
    /// The encoder with its offset at 0, if no text waits for it. The caller sees only the
    /// decoder's offsets.
    fn rebased_encoder(&self) -> Option<Encoder> {
        let is_drained = self.unread.is_empty() && self.faults.is_empty();
        let mut encoder = self.encoder.skipping(0, 0).filter(|_| is_drained)?;
        encoder.rebase();
        Some(encoder)
    }
}
