//! Text as people save it: with a byte-order mark, in UTF-16, or with any line ends.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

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
