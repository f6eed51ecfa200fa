//! Colour.

use anstream::AutoStream;
use anstream::stream::RawStream;
use anstyle::{AnsiColor, Style};
use clap::ColorChoice;

/// The styles in use on one stream: `{style}` starts one and `{style:#}` ends it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Palette {
    pub error: Style,
    pub warning: Style,
    pub accent: Style,
    pub strong: Style,
    pub faint: Style,
}

impl Palette {
    /// Styles that write nothing unless `stream` should be coloured.
    pub fn for_stream(stream: &impl RawStream) -> Self {
        match AutoStream::choice(stream) {
            anstream::ColorChoice::Never => Self::default(),
            _ => Self {
                error: AnsiColor::Red.on_default().bold(),
                warning: AnsiColor::Yellow.on_default().bold(),
                accent: AnsiColor::Cyan.on_default(),
                strong: Style::new().bold(),
                faint: Style::new().dimmed(),
            },
        }
    }
}

/// Applies `--color` to every stream.
pub fn choose(choice: ColorChoice) {
    match choice {
        ColorChoice::Auto => anstream::ColorChoice::Auto,
        ColorChoice::Always => anstream::ColorChoice::Always,
        ColorChoice::Never => anstream::ColorChoice::Never,
    }
    .write_global();
}
