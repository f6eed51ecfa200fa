//! The label `auto`.

use anyhow::Result;
use iso2022::{Detection, Detector, Label};

use crate::input::Input;
use crate::message;

/// The most that is read ahead to choose a label.
const LOOKAHEAD: usize = 4 << 20;

/// `label`, or if that is `auto` what the start of `input` seems to be.
pub fn resolve(label: &Label, input: &mut Input) -> Result<Label> {
    if !label.is_auto() {
        return Ok(label.clone());
    }
    let (mut detector, mut seen) = (Detector::new(), 0);
    input.peek(|head| {
        detector.feed(&head[seen..]);
        seen = head.len();
        seen >= LOOKAHEAD || detector.verdict().is_some()
    })?;
    let mut detection = detector.finish();
    if detector.is_plain() && !input.has_ended() {
        // Designations may be yet to come.
        detection.label = "iso-2022".parse()?;
        detection.evidence = "only ASCII so far".into();
        detection.confident = false;
    }
    if detection.label.to_string().starts_with("iso-4873") {
        // The first announcer is no limit on the level of later ones.
        detection.label = "iso-4873".parse()?;
    }
    warn_if_unsure(input.name(), Some(&detection));
    Ok(detection.label)
}

/// Says so if the label was chosen on weak evidence.
pub fn warn_if_unsure(file: &str, detection: Option<&Detection>) {
    if let Some(Detection { label, evidence, confident: false, .. }) = detection {
        message::warning(format_args!(
            "{file}: read as {label}, which is a guess ({evidence}); name the code with -f"
        ));
    }
}
