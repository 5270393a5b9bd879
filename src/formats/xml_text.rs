//! XML in any encoding as a stream of events, whose errors know their line.

use std::fmt::Display;
use std::io::{self, BufRead, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use quick_xml::events::Event;

use super::source::Source;
use super::text::marked_encoding;
use super::warning::excerpt;
use crate::error::{Error, Result};

const CHUNK_BYTES: usize = 64 << 10;
/// The parser holds a whole tag or run of text in memory, and compressed ones can be any size.
const MAX_EVENT_BYTES: usize = 64 << 20;

/// What to do about an `&` that starts no reference, as in a name that was written as typed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BareAmpersand {
    Allow,
    Refuse,
}

/// Hands over every event, the end of the file last. An error of `handle` is a cause.
pub(super) fn read_events(
    path: &Path,
    source: Source,
    ampersand: BareAmpersand,
    mut handle: impl FnMut(Event) -> Result<()>,
) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(XmlText::new(path, source)?);
    reader.config_mut().allow_dangling_amp = ampersand == BareAmpersand::Allow;
    let (mut buffer, mut has_ended) = (Vec::new(), false);
    while !has_ended {
        buffer.clear();
        reader.get_mut().event_bytes = 0;
        let outcome = match reader.read_event_into(&mut buffer) {
            Ok(event) => {
                has_ended = matches!(event, Event::Eof);
                handle(event)
            }
            Err(quick_xml::Error::Io(cause)) => Err(Error::new(cause)),
            Err(cause) => Err(malformed(cause)),
        };
        outcome.map_err(|cause| Error::at_line(path, reader.get_ref().line(), cause))?;
    }
    Ok(())
}

pub(super) fn malformed(cause: impl Display) -> Error {
    Error::new(format!("not valid XML: {}", excerpt(&cause.to_string())))
}

/// The text as UTF-8.
struct XmlText<'a> {
    source: Source<'a>,
    decoder: Decoder,
    raw: Vec<u8>,
    decoded: Vec<u8>,
    /// How much of `decoded` has been consumed.
    cursor: usize,
    lines_before_chunk: usize,
    /// The last byte of the chunk before.
    byte_before: u8,
    event_bytes: usize,
    state: State,
}

enum State {
    Reading,
    Ended,
    /// Reported once the good text before the damage is consumed, so that the line is right.
    Damaged,
}

impl<'a> XmlText<'a> {
    /// A byte-order mark outranks the declaration, which editors leave as it was when they save.
    fn new(path: &Path, source: Source<'a>) -> Result<Self> {
        let encoding = match marked_encoding(source.head()) {
            Some((encoding, _)) => encoding,
            None => declared_encoding(path, source.head())?,
        };
        Ok(Self {
            source,
            decoder: encoding.new_decoder_with_bom_removal(),
            raw: Vec::new(),
            decoded: Vec::new(),
            cursor: 0,
            lines_before_chunk: 0,
            byte_before: 0,
            event_bytes: 0,
            state: State::Reading,
        })
    }

    /// The line that reading has reached, from 1.
    fn line(&self) -> usize {
        self.lines_before_chunk + line_ends(self.byte_before, &self.decoded[..self.cursor]) + 1
    }

    fn decode_chunk(&mut self) -> io::Result<()> {
        self.event_bytes += self.decoded.len();
        if self.event_bytes > MAX_EVENT_BYTES {
            let limit = MAX_EVENT_BYTES >> 20;
            return Err(io::Error::other(format!("a tag or text is longer than {limit} MiB")));
        }
        self.raw.clear();
        self.source.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut self.raw)?;
        let is_last = self.raw.len() < CHUNK_BYTES;
        self.lines_before_chunk += line_ends(self.byte_before, &self.decoded);
        self.byte_before = self.decoded.last().copied().unwrap_or(self.byte_before);
        let room = self.decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
        self.decoded.resize(room.expect("a chunk is small"), 0);
        let (result, _, written) =
            self.decoder.decode_to_utf8_without_replacement(&self.raw, &mut self.decoded, is_last);
        self.decoded.truncate(written);
        self.cursor = 0;
        self.state = match result {
            DecoderResult::InputEmpty if is_last => State::Ended,
            DecoderResult::InputEmpty => State::Reading,
            _ => State::Damaged,
        };
        Ok(())
    }
}

impl BufRead for XmlText<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.cursor == self.decoded.len() {
            match self.state {
                State::Reading => self.decode_chunk()?,
                State::Ended => break,
                State::Damaged => {
                    return Err(io::Error::other(format!(
                        "this line is not valid {}; save the file as UTF-8, or name its encoding \
                         in the XML declaration",
                        self.decoder.encoding().name()
                    )));
                }
            }
        }
        Ok(&self.decoded[self.cursor..])
    }

    fn consume(&mut self, count: usize) {
        self.cursor += count;
    }
}

impl Read for XmlText<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// A line ends in CR, in LF or in both.
fn line_ends(byte_before: u8, text: &[u8]) -> usize {
    let ends = |[before, byte]: [u8; 2]| byte == b'\r' || (byte == b'\n' && before != b'\r');
    let first = text.first().is_some_and(|&byte| ends([byte_before, byte]));
    usize::from(first) + text.array_windows().filter(|&&pair| ends(pair)).count()
}

fn declared_encoding(path: &Path, head: &[u8]) -> Result<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_str(head.trim_start()).read_event()
    else {
        return Ok(UTF_8);
    };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(UTF_8) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(encoding.output_encoding()),
        None => {
            let cause = format!("the encoding {label:?} is unknown; save the file as UTF-8");
            Err(Error::at_line(path, 1, cause))
        }
    }
}
