//! Text as people save it: with a byte-order mark, in UTF-16, or with any line ends.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// The encoding that the first bytes of a text give away, and the length of its byte-order mark.
///
/// UTF-16 without a mark is told by the zero byte beside an ASCII first character.
pub(crate) fn marked_encoding(start: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(start).or(match start {
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Its mark would otherwise pass for that of UTF-16.
pub(super) fn refuse_utf32(path: &Path, start: &[u8]) -> Result<()> {
    match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(Error::in_file(path, "this text is in UTF-32; save the file as UTF-8"))
        }
        _ => Ok(()),
    }
}

/// Decodes a whole file that is UTF-8 unless it is marked otherwise. Lines end in `\n`.
pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Result<String> {
    refuse_utf32(path, bytes)?;
    let (encoding, mark) = marked_encoding(bytes).unwrap_or((UTF_8, 0));
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if is_damaged {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let cause = format!("this line is not valid {}; save the file as UTF-8", encoding.name());
        return Err(Error::at_line(path, before.matches('\n').count() + 1, cause));
    }
    Ok(text)
}

/// UTF-8 if it can be, and otherwise Windows-1252.
pub(super) fn unmarked(bytes: &[u8]) -> String {
    let encoding = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// Text in which only comments and names can depend on the code page. Lines end in `\n`.
pub(super) fn lenient(bytes: &[u8]) -> String {
    let mut text = match marked_encoding(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into(),
        None => unmarked(bytes),
    };
    // DOS ends a file with Ctrl-Z, and some writers pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0', '\r', '\n']).len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// The first bytes of a file, good enough to tell its format.
pub(super) fn start(head: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = marked_encoding(head).unwrap_or((UTF_8, 0));
    encoding.decode_without_bom_handling(&head[mark..]).0
}

/// Programs that format numbers by their locale write a decimal comma.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(',', ".").parse()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Result<String> {
        decode(Path::new("a.toml"), bytes)
    }

    #[test]
    fn every_marked_form_gives_the_same_text() {
        let units = || "a = 'ä'\r\n".encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let forms = [
            "\u{feff}a = 'ä'\r".as_bytes().to_vec(),
            [&[0xff, 0xfe], &little[..]].concat(),
            [&[0xfe, 0xff], &big[..]].concat(),
            little,
            big,
        ];
        for form in forms {
            assert_eq!(decoded(&form).unwrap(), "a = 'ä'\n");
        }
    }

    #[test]
    fn utf32_is_refused_by_name() {
        assert!(decoded(b"\xff\xfe\0\0a\0\0\0").unwrap_err().to_string().contains("UTF-32"));
    }

    #[test]
    fn a_legacy_code_page_is_refused_by_line() {
        let message = decoded(b"a = 1\nb = '\xe4'\n").unwrap_err().to_string();
        assert!(message.starts_with("a.toml:2: "), "{message}");
    }
}
