//! Text with SGR. Every line starts and ends in the default rendition, so it survives `grep`.

use alacritty_terminal::term::cell::Flags;
use alacritty_terminal::vte::ansi::{Color, Rgb};

use super::push_number;
use crate::style::{ATTRIBUTES, BACKGROUND, FOREGROUND, Style};

const RESET: &str = "\x1b[0m";

pub fn write<'a>(spans: impl Iterator<Item = (&'a str, &'a Style)>, out: &mut String) {
    let plain = (FOREGROUND, BACKGROUND, Flags::empty());
    let mut current = plain;
    for (text, style) in spans {
        let wanted = (style.foreground, style.background, style.flags.difference(Flags::WIDE_CHAR));
        if wanted != current {
            if current != plain {
                out.push_str(RESET);
            }
            if wanted != plain {
                select(style, out);
            }
            current = wanted;
        }
        out.push_str(text);
    }
    if current != plain {
        out.push_str(RESET);
    }
}

fn select(style: &Style, out: &mut String) {
    out.push_str("\x1b[");
    let mut push = |parameters: &[u8]| {
        for &parameter in parameters {
            push_number(parameter, out);
            out.push(';');
        }
    };
    for (parameter, flag) in ATTRIBUTES {
        if style.flags.contains(flag) {
            push(&[parameter]);
        }
    }
    for (base, colour) in [(30, style.foreground), (40, style.background)] {
        match colour {
            Color::Named(_) => {}
            Color::Indexed(index @ 0..8) => push(&[base + index]),
            Color::Indexed(index @ 8..16) => push(&[base + 60 + index - 8]),
            Color::Indexed(index) => push(&[base + 8, 5, index]),
            Color::Spec(Rgb { r, g, b }) => push(&[base + 8, 2, r, g, b]),
        }
    }
    out.pop();
    out.push('m');
}
