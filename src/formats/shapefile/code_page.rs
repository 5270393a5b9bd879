//! The encoding of the text in a `.dbf` file.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CodePage {
    Standard(&'static Encoding),
    /// One of the DOS code pages that browsers never knew.
    Dos(u16),
}

impl CodePage {
    /// By the `.cpg` file, else by the header's language driver, else by the text itself. Also
    /// says whether what the files state had to be overruled.
    pub fn choose<'a>(
        cpg: Option<&str>,
        language_driver: u8,
        mut cells: impl Iterator<Item = &'a [u8]>,
    ) -> (Self, bool) {
        // These leave it to the machine that wrote the file.
        let is_vague = |name: &&str| ["system", "ansi", "oem"].contains(&&*name.to_lowercase());
        let named = cpg.filter(|name| !is_vague(name)).map(Self::named);
        let is_unknown = named == Some(None);
        let stated =
            named.flatten().or_else(|| Self::numbered(of_language_driver(language_driver)?));
        match stated {
            Some(page) if page != Self::Standard(UTF_8) => (page, is_unknown),
            _ if cells.all(is_utf8) => (Self::Standard(UTF_8), is_unknown),
            _ => (Self::Standard(WINDOWS_1252), is_unknown || stated.is_some()),
        }
    }

    /// A letter that the column's width has cut in two is dropped.
    pub fn decode(self, bytes: &[u8]) -> String {
        let mut text = match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(number) => DECODING_TABLE_CP_MAP[&number].decode_string_lossy(bytes),
        };
        text.truncate(text.trim_end_matches(char::REPLACEMENT_CHARACTER).len());
        text
    }

    /// Such as `UTF-8`, `1252`, `ANSI 1251`, `CP850`, `88591` or `Shift_JIS`.
    fn named(name: &str) -> Option<Self> {
        let labelled =
            |label: &str| Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Standard);
        let digits: String = name.chars().filter(char::is_ascii_digit).collect();
        labelled(name).or_else(|| match digits.strip_prefix("8859") {
            Some(part) => labelled(&format!("iso-8859-{part}")),
            None if digits == "8" => Some(Self::Standard(UTF_8)),
            None => Self::numbered(digits.parse().ok()?),
        })
    }

    fn numbered(number: u16) -> Option<Self> {
        let standard = codepage::to_encoding_no_replacement(number).map(Self::Standard);
        standard.or_else(|| DECODING_TABLE_CP_MAP.get(&number).map(|_| Self::Dos(number)))
    }
}

/// A writer may cut a text in the middle of a letter, and then pad it.
fn is_utf8(cell: &[u8]) -> bool {
    // With more room left than a letter takes, nothing was cut, and this is `é` in Windows-1252.
    let text = cell.trim_ascii_end();
    let is_full = cell.len() - text.len() < 2;
    std::str::from_utf8(text).map_or_else(|error| is_full && error.error_len().is_none(), |_| true)
}

/// The code page for byte 29 of the header. 0x57 is the writer's own, which says nothing.
fn of_language_driver(id: u8) -> Option<u16> {
    Some(match id {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => 437,
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => 850,
        0x03 | 0x58 | 0x59 => 1252,
        0x04 => 10000,
        0x08 | 0x17 | 0x66 => 865,
        0x13 | 0x7b => 932,
        0x1c | 0x6c => 863,
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => 852,
        0x24 => 860,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x67 => 861,
        0x6a | 0x86 => 737,
        0x6b | 0x88 => 857,
        0x7d => 1255,
        0x7e => 1256,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
