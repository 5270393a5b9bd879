//! The dBASE table of a shapefile, with one row a shape. Errors are causes.

use std::ops::Range;
use std::sync::Arc;

use super::code_page::CodePage;
use crate::formats::osm::Tags;
use crate::formats::text::number;

/// Of the file's header, and of each column's.
const HEADER_BYTES: usize = 32;
const END_OF_COLUMNS: u8 = 0x0d;
const DELETED: u8 = b'*';

pub(super) struct Table<'a> {
    rows: &'a [u8],
    row_bytes: usize,
    columns: Vec<Column>,
    code_page: CodePage,
    /// Whether the files name a code page that is unknown, or that the text is not in.
    pub is_code_page_doubtful: bool,
}

struct Column {
    name: Arc<str>,
    kind: u8,
    bytes: Range<usize>,
}

impl<'a> Table<'a> {
    /// `cpg` is the text of the `.cpg` file.
    pub fn new(dbf: &'a [u8], cpg: Option<&str>, shape_count: usize) -> Result<Self, String> {
        const DAMAGED: &str = "the header of the table is cut short or damaged";
        let header: &[u8; HEADER_BYTES] = dbf.first_chunk().ok_or(DAMAGED)?;
        let short = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let (row_count, rows_start, row_bytes) = (short(4) | short(6) << 16, short(8), short(10));
        let descriptors = dbf.get(HEADER_BYTES..rows_start).ok_or(DAMAGED)?;
        let descriptors = descriptors.as_chunks::<HEADER_BYTES>().0.iter();
        // The first byte of a row says whether it is deleted.
        let mut end = 1;
        let layout: Vec<_> = (descriptors.take_while(|it| it[0] != END_OF_COLUMNS))
            .map(|descriptor| {
                let start = end;
                end += usize::from(descriptor[16]);
                (&descriptor[..11], descriptor[11], start..end)
            })
            .collect();
        if end > row_bytes {
            return Err(DAMAGED.into());
        }
        if row_count != shape_count {
            return Err(format!(
                "the table has {row_count} rows for {shape_count} shapes, so they cannot be paired"
            ));
        }
        let rows = dbf[rows_start..].get(..row_count * row_bytes).ok_or_else(|| {
            format!("the table is cut short in row {}", (dbf.len() - rows_start) / row_bytes + 1)
        })?;

        let texts = layout.iter().filter(|(_, kind, _)| *kind == b'C');
        let cells =
            rows.chunks(row_bytes).flat_map(|row| texts.clone().map(|it| &row[it.2.clone()]));
        let (code_page, is_code_page_doubtful) = CodePage::choose(cpg, header[29], cells);
        let column = |(name, kind, bytes)| Column {
            name: text(code_page, name).to_lowercase().into(),
            kind,
            bytes,
        };
        let columns = layout.into_iter().map(column).collect();
        Ok(Self { rows, row_bytes, columns, code_page, is_code_page_doubtful })
    }

    /// `None` if the row is deleted.
    pub fn row(&self, index: usize) -> Option<Tags> {
        let row = &self.rows[index * self.row_bytes..][..self.row_bytes];
        let attribute = |column: &Column| {
            let value = self.value(column.kind, &row[column.bytes.clone()])?;
            Some((column.name.clone(), value.into()))
        };
        (row[0] != DELETED).then(|| self.columns.iter().filter_map(attribute).collect())
    }

    fn value(&self, kind: u8, cell: &[u8]) -> Option<String> {
        let text = || Some(text(self.code_page, cell)).filter(|text| !text.is_empty());
        match kind {
            b'C' | b'D' => text(),
            // Without the padding of `12.000`. No number is written as stars.
            b'N' | b'F' => Some(number(&text()?)?.to_string()),
            b'L' => text().filter(|text| text != "?"),
            b'I' => Some(i32::from_le_bytes(cell.try_into().ok()?).to_string()),
            _ => None,
        }
    }
}

fn text(code_page: CodePage, cell: &[u8]) -> String {
    let used = cell.split(|&byte| byte == 0).next().unwrap_or_default();
    code_page.decode(used.trim_ascii())
}
