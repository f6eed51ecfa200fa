//! Asciicast version 2, which every player reads.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::mem;
use std::time::Duration;

use iso2022::events::Event;
use serde_json::Value;

use super::Buffer;
use crate::action::interpret;
use crate::control_string::ControlStrings;
use crate::line::natural_width;
use crate::line_mode::LineMode;
use crate::recording::{Header, Origin};
use crate::{Place, Size};

const LONG_EVENT: usize = 64 << 10;

/// Several logs make one cast, each starting when the one before has ended.
pub struct Cast<W> {
    pub buffer: Buffer<W>,
    /// The player's size, once the header has been written.
    size: Option<Size>,
    start: Duration,
    latest: Duration,
    /// For a raw capture, which may lack the CR that a terminal driver adds to LF.
    driver: Option<(ControlStrings, LineMode)>,
    after_return: bool,
    /// Output that has not been written, and its time. Reading may cut one frame into pieces.
    data: String,
    time: Duration,
    /// The event of an asciicast that it came from.
    source: Option<Place>,
}

impl<W: Write> Cast<W> {
    pub fn new(writer: W) -> Self {
        Self {
            buffer: Buffer::new(writer),
            size: None,
            start: Duration::ZERO,
            latest: Duration::ZERO,
            driver: None,
            after_return: false,
            data: String::new(),
            time: Duration::ZERO,
            source: None,
        }
    }

    pub fn begin_log(&mut self, header: &Header, size: Size) {
        self.end_output();
        self.start = self.latest;
        self.driver = (!header.is_from_tty).then(Default::default);
        if self.size.is_some() {
            self.event(Duration::ZERO, "o", "\x1bc");
            return self.resize(Duration::ZERO, size);
        }
        self.size = Some(size);
        let (out, Size { columns, rows }) = (&mut self.buffer.text, size);
        _ = write!(out, r#"{{"version": 2, "width": {columns}, "height": {rows}"#);
        for (key, value) in &header.details {
            _ = write!(out, ", {}: ", Value::from(key.as_str()));
            push_inert(&value.to_string(), out);
        }
        out.push_str("}\n");
    }

    /// Says when the output that follows was sent, and where it stood.
    pub fn begin_output(&mut self, time: Duration, origin: Origin) {
        let source = match origin {
            Origin::Event(place) => Some(place),
            Origin::Capture { .. } | Origin::Frame { .. } => None,
        };
        if time != self.time || source != self.source || self.data.len() >= LONG_EVENT {
            self.end_output();
        }
        (self.time, self.source) = (time, source);
    }

    pub fn output(&mut self, event: Event) {
        if let Some((strings, line_mode)) = &mut self.driver {
            strings.take(event, |item| interpret(item, |action| line_mode.observe(&action)));
        }
        match event {
            Event::Text(run) if run.width > Some(1) => {
                let mut is_narrow = false;
                for c in run.text.chars() {
                    // A player gives it one column, so a blank has to fill the other, after any marks.
                    let width = natural_width(c);
                    self.data.extend(
                        (width > 0 && mem::replace(&mut is_narrow, width == 1)).then_some(' '),
                    );
                    self.data.push(c);
                }
                self.data.extend(is_narrow.then_some(' '));
                self.after_return = false;
            }
            _ => self.push(event.text()),
        }
    }

    /// Takes text whose only control function is LF.
    pub fn text(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            if let Some((strings, line_mode)) = &mut self.driver {
                strings.take_text(line, &mut |item| {
                    interpret(item, |action| line_mode.observe(&action))
                });
            }
            let (text, end) = line.split_at(line.trim_end_matches('\n').len());
            self.push(text);
            self.push(end);
        }
    }

    /// Adds `text`, and before a line feed the CR that a terminal driver would have added.
    fn push(&mut self, text: &str) {
        let returns = self.driver.as_ref().is_some_and(|(_, line_mode)| line_mode.feed_returns());
        if text == "\n" && returns && !self.after_return {
            self.data.push('\r');
        }
        self.data.push_str(text);
        self.after_return = text == "\r" || (text.is_empty() && self.after_return);
    }

    pub fn end_output(&mut self) {
        if !self.data.is_empty() {
            let data = mem::take(&mut self.data);
            self.event(self.time, "o", &data);
        }
    }

    pub fn resize(&mut self, time: Duration, size: Size) {
        if self.size.replace(size) != Some(size) {
            self.event(time, "r", &size.to_string());
        }
    }

    pub fn event(&mut self, time: Duration, code: &str, data: &str) {
        self.end_output();
        // Players expect times that never go back.
        self.latest = self.latest.max(self.start.saturating_add(time));
        let out = &mut self.buffer.text;
        _ = write!(out, "[{}.{:06}, ", self.latest.as_secs(), self.latest.subsec_micros());
        push_inert(&format!("{}, {}]\n", Value::from(code), Value::from(data)), out);
        self.buffer.drain_if_full();
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.end_output();
        if self.size.is_none() {
            self.begin_log(&Header::default(), Size::VT100);
        }
        self.buffer.into_writer()
    }
}

/// Adds JSON with DEL and the C1 controls escaped as well, since a terminal would act on them.
fn push_inert(json: &str, out: &mut String) {
    if memchr::memchr2(0x7F, 0xC2, json.as_bytes()).is_none() {
        return out.push_str(json);
    }
    for c in json.chars() {
        match c {
            '\x7F'..='\u{9F}' => _ = write!(out, "\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
}
