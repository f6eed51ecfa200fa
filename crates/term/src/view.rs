//! Takes decoded events to the output: through a terminal, or straight into a cast.

use std::io::{self, Write};

use iso2022::events::Token;

use crate::action::{Action, Mode, interpret};
use crate::control_string::{ControlStrings, Item};
use crate::fault::Report;
use crate::host::Decoded;
use crate::line::Sink;
use crate::output::cast::Cast;
use crate::output::{Buffer, Printer};
use crate::recording::{Event, Origin};
use crate::terminal::{Setup, Terminal};
use crate::{Assumption, Cause, Fault, Format, Options, Place, Size, limits};

pub enum View<W> {
    Lines(Printer<W>, Option<Box<Session>>),
    Cast(Cast<W>),
}

/// The terminal of one log.
pub struct Session {
    strings: ControlStrings,
    screen: Display,
}

struct Display {
    terminal: Terminal,
    is_size_fixed: bool,
    origin: Origin,
    line: u64,
}

impl<W: Write> View<W> {
    pub fn new(options: &Options, writer: W) -> Self {
        match options.format {
            Format::Cast => Self::Cast(Cast::new(writer)),
            format => Self::Lines(Printer::new(format, options.title.as_deref(), writer), None),
        }
    }

    pub fn show(&mut self, event: Decoded, options: &Options, report: Report) {
        match (event, self) {
            (Decoded::Output(output), Self::Cast(cast)) => {
                cast.begin_output(output.time, output.origin);
                output.read(report, |event, _| cast.output(event));
            }
            (Decoded::Output(output), Self::Lines(printer, Some(session))) => {
                let Session { strings, screen } = &mut **session;
                screen.origin = output.origin;
                output.read(
                    report,
                    #[inline(always)]
                    |event, report| {
                        strings.take(
                            event,
                            #[inline(always)]
                            |item| screen.take(item, printer, report),
                        );
                    },
                );
            }
            (Decoded::Text { time, origin, text }, Self::Cast(cast)) => {
                cast.begin_output(time, origin);
                cast.text(text);
            }
            (Decoded::Text { text, .. }, Self::Lines(printer, Some(session))) => {
                let Session { strings, screen } = &mut **session;
                strings.take_text(text, &mut |item| screen.take(item, printer, report));
            }
            (Decoded::Pc, Self::Lines(printer, Some(session))) => {
                session.screen.terminal.become_pc(printer)
            }
            (Decoded::Other(Event::Start(header)), view) => {
                let size = options.size.or(header.size);
                let size = size.map(|size| limit(size, Place::default(), report));
                match view {
                    Self::Cast(cast) => cast.begin_log(&header, size.unwrap_or(Size::VT100)),
                    Self::Lines(_, session) => {
                        *session = Some(Session::new(options, size, header.is_from_tty));
                    }
                }
            }
            (Decoded::Other(Event::Resize { time, size, place }), view)
                if options.size.is_none() =>
            {
                let size = limit(size, place, report);
                match view {
                    Self::Cast(cast) => cast.resize(time, size),
                    Self::Lines(printer, Some(session)) => {
                        session.screen.terminal.act(Action::Resize(size), printer);
                    }
                    Self::Lines(_, None) => {}
                }
            }
            (Decoded::Other(Event::Other { time, code, data }), Self::Cast(cast)) => {
                cast.event(time, &code, &data);
            }
            (Decoded::Other(Event::Assumed(assumption)), Self::Lines(_, Some(session))) => {
                session.screen.terminal.assume(assumption);
            }
            (Decoded::Other(Event::Fault(fault)), _) => report(fault),
            _ => {}
        }
    }

    pub fn buffer(&mut self) -> &mut Buffer<W> {
        match self {
            Self::Lines(printer, _) => &mut printer.buffer,
            Self::Cast(cast) => &mut cast.buffer,
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Lines(printer, Some(session)) => session.screen.terminal.flush(printer),
            Self::Lines(_, None) => {}
            Self::Cast(cast) => cast.end_output(),
        }
        self.buffer().flush()
    }

    /// Returns what the terminal had to assume.
    pub fn end_log(&mut self, report: Report) -> Vec<Assumption> {
        let Self::Lines(printer, session) = self else { return Vec::new() };
        session.take().map_or_else(Vec::new, |session| {
            let Session { mut strings, mut screen } = *session;
            strings.finish(&mut |item| screen.take(item, printer, report));
            let assumptions = screen.terminal.finish(printer);
            printer.end_log();
            assumptions
        })
    }

    pub fn finish(self) -> io::Result<W> {
        match self {
            Self::Lines(printer, _) => printer.finish(),
            Self::Cast(cast) => cast.finish(),
        }
    }
}

impl Session {
    fn new(options: &Options, size: Option<Size>, is_from_tty: bool) -> Box<Self> {
        let is_styled = options.format != Format::Text;
        let setup = Setup { size, is_from_tty, is_styled, last_screen: options.screen };
        let screen = Display {
            terminal: Terminal::new(setup),
            is_size_fixed: options.size.is_some(),
            origin: Origin::Event(Place::default()),
            line: 1,
        };
        Box::new(Self { strings: ControlStrings::default(), screen })
    }
}

impl Display {
    /// Gives an item to the terminal, within the limits.
    #[inline(always)]
    fn take<W: Write>(&mut self, item: Item, printer: &mut Printer<W>, report: Report) {
        match item {
            Item::Text(text) => return self.terminal.print(text, printer),
            Item::Control(Token::C0(b'\n')) => self.line += 1,
            Item::Unterminated => report(self.fault(Cause::UnterminatedString)),
            _ => {}
        }
        interpret(
            item,
            #[inline(always)]
            |action| match action {
                Action::Repeat(_) | Action::Resize(_) | Action::Set(Mode::Allow132, _) => {
                    self.act_within_limits(action, printer, report);
                }
                _ => self.terminal.act(action, printer),
            },
        );
    }

    #[cold]
    fn act_within_limits(&mut self, action: Action, sink: &mut dyn Sink, report: Report) {
        let action = match action {
            Action::Repeat(count) if count > limits::REPEAT => {
                report(self.fault(Cause::LongRepeat));
                Action::Repeat(limits::REPEAT)
            }
            Action::Resize(_) | Action::Set(Mode::Allow132, _) if self.is_size_fixed => return,
            Action::Resize(size) => Action::Resize(limit(size, self.place(), report)),
            action => action,
        };
        self.terminal.act(action, sink);
    }

    /// Actions carry no offset, so a capture gives only the line.
    fn place(&self) -> Place {
        let place = self.origin.place(self.line);
        match self.origin {
            Origin::Capture { .. } => Place { offset: None, ..place },
            Origin::Frame { .. } | Origin::Event(_) => place,
        }
    }

    fn fault(&self, cause: Cause) -> Fault {
        Fault { place: self.place(), cause }
    }
}

fn limit(size: Size, place: Place, report: Report) -> Size {
    if size.is_too_large() {
        report(Fault { place, cause: Cause::LargeScreen(size) });
    }
    size.limited()
}
