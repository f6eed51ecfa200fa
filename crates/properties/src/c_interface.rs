//! The C library.

use iso2022::{Convert, Decoder, OnError};

use crate::case::Case;
use crate::drive::assert_same;
use crate::iconv::OURS;

/// With buffers of a few bytes, iconv decodes as the library does and stops at its first fault,
/// and encodes as it does into a large buffer.
pub fn capi(data: &[u8]) {
    let mut case = Case::new(data);
    let (label, stream) = (case.label(), case.stream);
    let (step, room) = (case.choose(&[1, 3, 70, 4096]), case.choose(&[0, 1, 5, 70, 4096]));
    let name = label.to_string();
    let context = (&name, step, room);
    let Some(mut decoding) = OURS.open(&name, "UTF-8//IGNORE") else { return };

    let (mut text, mut first) = (Vec::new(), None);
    let mut decoder = Decoder::new(&label).on_error(OnError::Skip);
    decoder.append(stream, false, &mut text, &mut |fault| {
        first.get_or_insert(fault.span.start as usize);
    });
    // iconv cannot be told that the input has ended, so it leaves an incomplete character unread.
    if decoder.pending() == 0 {
        assert_same(&decoding.convert(stream, step, room).0, &text, context);
        let stop = OURS.open(&name, "UTF-8").unwrap().convert(stream, step, room).1;
        assert_eq!(stop, first, "{context:?}");
    }

    let target = name.clone() + case.choose(&["", "//IGNORE", "//TRANSLIT"]);
    let encode = |step, room| Some(OURS.open("UTF-8", &target)?.convert(stream, step, room));
    let Some((small, stop)) = encode(stream.len(), room) else { return };
    // These choose their sets by as much text as a call takes.
    if !name.starts_with("iso-4873") {
        let (large, large_stop) = encode(stream.len(), 1 << 16).unwrap();
        assert_same(&small, &large, (&target, room));
        assert_eq!(stop, large_stop, "{target} {room}");
    }
}
