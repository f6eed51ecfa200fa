//! Converting a text that is all in memory.

use crate::{Convert, Decoder, Encoder, Fault, LabelError};

/// The result of [`decode`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The text, with U+FFFD for each fault.
    pub text: String,
    /// How many faults there were.
    pub faults: u64,
    /// The first of them.
    pub first_fault: Option<Fault>,
}

/// The result of [`encode`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoded {
    /// The coded text, with `?` for each fault.
    pub bytes: Vec<u8>,
    /// How many faults there were.
    pub faults: u64,
    /// The first of them.
    pub first_fault: Option<Fault>,
}

/// Decodes `bytes`, which are in the code that `label` names.
///
/// ```
/// let decoded = iso2022::decode("euc-jp", b"\xc6\xfc\xff!")?;
/// assert_eq!(decoded.text, "日\u{FFFD}!");
/// assert_eq!(decoded.first_fault.unwrap().span, 2..3);
/// # Ok::<(), iso2022::LabelError>(())
/// ```
///
/// # Errors
///
/// If the label is not known.
pub fn decode(label: &str, bytes: &[u8]) -> Result<Decoded, LabelError> {
    let Encoded { bytes, faults, first_fault } = convert(Decoder::new(&label.parse()?), bytes);
    let text = String::from_utf8(bytes).expect("a decoder writes UTF-8");
    Ok(Decoded { text, faults, first_fault })
}

/// Encodes `text` in the code that `label` names.
///
/// ```
/// assert_eq!(iso2022::encode("iso646-de", "Grüße")?.bytes, b"Gr}~e");
/// # Ok::<(), iso2022::LabelError>(())
/// ```
///
/// # Errors
///
/// If the label is not known, or names a code that can only be read.
pub fn encode(label: &str, text: &str) -> Result<Encoded, LabelError> {
    Ok(convert(Encoder::new(&label.parse()?)?, text.as_bytes()))
}

fn convert(mut converter: impl Convert, input: &[u8]) -> Encoded {
    let mut result = Encoded { bytes: Vec::new(), faults: 0, first_fault: None };
    converter.append(input, true, &mut result.bytes, &mut |fault| {
        result.faults += 1;
        result.first_fault.get_or_insert(fault);
    });
    result
}
