//! XML in any encoding as a stream of UTF-8 that knows its line.

use std::io::{self, BufRead, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use quick_xml::events::Event;

use super::source::Source;
use super::text::marked_encoding;
use crate::error::{Error, Result};

const CHUNK_BYTES: usize = 64 << 10;
/// The parser holds a whole tag or run of text in memory, and compressed ones can be any size.
const MAX_EVENT_BYTES: usize = 64 << 20;

pub(crate) struct XmlText<'a> {
    source: Source<'a>,
    decoder: Decoder,
    raw: Vec<u8>,
    decoded: Vec<u8>,
    /// How much of `decoded` has been consumed.
    cursor: usize,
    lines_before_chunk: usize,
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
    pub fn new(path: &Path, source: Source<'a>) -> Result<Self> {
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
            event_bytes: 0,
            state: State::Reading,
        })
    }

    /// The line that reading has reached, from 1.
    pub fn line(&self) -> usize {
        self.lines_before_chunk + line_ends(&self.decoded[..self.cursor]) + 1
    }

    /// To be called before each event, whose size is limited.
    pub fn start_event(&mut self) {
        self.event_bytes = 0;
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
        self.lines_before_chunk += line_ends(&self.decoded);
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

fn line_ends(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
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
