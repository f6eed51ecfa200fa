//! Telling telnet's commands from its data (RFC 854, RFC 855). Nothing is negotiated here.

use memchr::memchr;

use crate::filter::Next;

/// INTERPRET AS COMMAND.
const IAC: u8 = 255;
const DONT: u8 = 254;
const WILL: u8 = 251;
/// The start of a subnegotiation.
const SB: u8 = 250;
/// Its end.
const SE: u8 = 240;
/// The lowest command, which RFC 1184 added.
const EOF: u8 = 236;

pub(crate) enum Piece<'a> {
    /// Text, with 0xFF no longer doubled.
    Data(&'a [u8]),
    /// Bytes to pass on as they are.
    Command(&'a [u8]),
}

/// Cuts a stream into [`Piece`]s. A subnegotiation is never held, so it may have any length.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parser {
    state: State,
    /// The command that was last returned. It is whole so that no text can land inside it.
    command: [u8; 3],
}

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Data,
    Iac,
    /// After WILL, WONT, DO or DONT.
    Verb(u8),
    Subnegotiation,
    SubnegotiationIac,
}

impl Parser {
    /// Takes the next piece from `input`. `None` means that all of it has been taken.
    pub fn next<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8], next: Next) -> Option<Piece<'a>> {
        loop {
            let Some((&byte, rest)) = input.split_first() else {
                let is_cut_short = next == Next::End && matches!(self.state, State::Iac);
                return is_cut_short.then(|| self.data_iac());
            };
            return Some(match (self.state, byte) {
                (State::Data, IAC) => {
                    (self.state, *input) = (State::Iac, rest);
                    continue;
                }
                (State::Subnegotiation, IAC) => {
                    (self.state, *input) = (State::SubnegotiationIac, rest);
                    continue;
                }
                (State::Iac, WILL..=DONT) => {
                    (self.state, *input) = (State::Verb(byte), rest);
                    continue;
                }
                (State::Data, _) => Piece::Data(until_iac(input)),
                (State::Subnegotiation, _) => Piece::Command(until_iac(input)),
                (State::Iac, IAC) => {
                    *input = rest;
                    self.data_iac()
                }
                // No such command exists, so the sender has failed to double its 0xFF.
                (State::Iac, ..EOF) => self.data_iac(),
                (State::Iac, SB) | (State::SubnegotiationIac, IAC) => {
                    *input = rest;
                    self.command(&[IAC, byte], State::Subnegotiation)
                }
                (State::Iac, _) | (State::SubnegotiationIac, SE) => {
                    *input = rest;
                    self.command(&[IAC, byte], State::Data)
                }
                (State::Verb(verb), option) => {
                    *input = rest;
                    self.command(&[IAC, verb, option], State::Data)
                }
                // Hosts differ on whether this ends a subnegotiation. Ending it outright keeps
                // what follows from reaching one as text that was never converted.
                (State::SubnegotiationIac, _) => self.command(&[IAC, SE], State::Iac),
            });
        }
    }

    const fn data_iac(&mut self) -> Piece<'static> {
        self.state = State::Data;
        Piece::Data(&[IAC])
    }

    fn command(&mut self, bytes: &[u8], state: State) -> Piece<'_> {
        self.state = state;
        let command = &mut self.command[..bytes.len()];
        command.copy_from_slice(bytes);
        Piece::Command(command)
    }
}

fn until_iac<'a>(input: &mut &'a [u8]) -> &'a [u8] {
    let (run, rest) = input.split_at(memchr(IAC, input).unwrap_or(input.len()));
    *input = rest;
    run
}

/// Doubles each 0xFF of `data[start..]`.
pub(crate) fn double_iac(data: &mut Vec<u8>, start: usize) {
    if let Some(first) = memchr(IAC, &data[start..]) {
        for byte in data.split_off(start + first) {
            data.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == IAC)));
        }
    }
}
