//! TOML as a plain tree that remembers its lines, for scene files and style files alike.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::Read;
use std::path::Path;

use toml_edit::{Document, Item, TableLike};

use super::nesting::{MAX_DEPTH, first_too_deep};
use super::spelling;
use crate::error::{Error, Result};
use crate::formats::text;

/// The newest `format` of scene and style files that this build reads.
const FORMAT: i64 = 1;

/// Stops a data file that was named by mistake from being read whole.
const MAX_FILE_BYTES: u64 = 16 << 20;

pub(super) const BACKSLASH_HINT: &str =
    "a backslash in double quotes starts an escape, so put a Windows path in single quotes";

/// A value and where it was written.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Node {
    /// Counted from 1; 0 on the command line.
    pub line: usize,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Flag(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    /// Text without quotes. Where a list is wanted, its commas separate items.
    Bare(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// What is wrong with a node. Whoever knows the file or the argument makes an [`Error`] of it.
#[derive(Debug)]
pub(super) struct Fault {
    pub line: usize,
    pub error: Error,
}

pub(super) type Parsed<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn under(self, key: &str) -> Self {
        Self { line: self.line, error: self.error.context(key) }
    }

    pub fn in_file(self, path: &Path) -> Error {
        Error::at_line(path, self.line, self.error)
    }
}

impl Node {
    /// Reads a scene or style file and gives its keys apart from `format`.
    pub fn read(path: &Path) -> Result<Vec<(String, Node)>> {
        Self::parse(&Self::read_text(path)?).map_err(|fault| fault.in_file(path))
    }

    pub fn read_text(path: &Path) -> Result<String> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::in_file(path, cause))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            let cause = format!("a scene or style file has at most {} MiB", MAX_FILE_BYTES >> 20);
            return Err(Error::in_file(path, cause));
        }
        text::decode(path, &bytes)
    }

    /// As [`Node::read`], for text in memory.
    pub fn parse(text: &str) -> Parsed<Vec<(String, Node)>> {
        let lines = Lines::of(text);
        let too_deep = |line| {
            let cause = format!("tables and lists are nested more than {MAX_DEPTH} deep");
            Fault { line, error: Error::new(cause) }
        };
        let document = Document::parse(text).map_err(|error| {
            let line = lines.at(error.span().map_or(0, |span| span.start));
            if error.message().contains("recurs") {
                return too_deep(line);
            }
            let written = text.lines().nth(line - 1).unwrap_or_default();
            let cause = format!("not valid TOML: {}{}", error.message(), syntax_hint(written));
            Fault { line, error: Error::new(cause) }
        })?;
        if let Some(offset) = first_too_deep(document.as_table()) {
            return Err(too_deep(lines.at(offset)));
        }
        let mut entries = lines.entries(document.as_table(), 1);
        // First, because a newer file is likely to have keys that we would call unknown.
        if let Some(index) = entries.iter().position(|(key, _)| key == "format") {
            entries.remove(index).1.check_format().map_err(|fault| fault.under("format"))?;
        }
        Ok(entries)
    }

    /// A value from the command line.
    pub fn from_toml(value: &toml_edit::Value) -> Self {
        Lines(Vec::new()).value(value, 0)
    }

    fn check_format(&self) -> Parsed<()> {
        match self.value {
            Value::Integer(FORMAT) => Ok(()),
            Value::Integer(newer) if newer > FORMAT => Err(self.fault(format!(
                "this file has format {newer} and needs a newer Veduta; this one reads {FORMAT}"
            ))),
            _ => Err(self.expected_unquoted(FORMAT)),
        }
    }

    /// Refuses the first entry whose key is none of `keys`.
    pub fn check_keys(entries: &[(String, Self)], keys: &[&str]) -> Parsed<()> {
        match entries.iter().find(|(key, _)| !keys.contains(&key.as_str())) {
            Some((key, node)) => Err(node.fault(spelling::unknown("key", key, keys))),
            None => Ok(()),
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) | Value::Bare(text) => Some(text),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self.value {
            Value::Integer(number) => Some(number as f64),
            Value::Float(number) => Some(number),
            _ => None,
        }
    }

    pub fn fault(&self, cause: impl Display) -> Fault {
        Fault { line: self.line, error: Error::usage(cause) }
    }

    /// As [`Node::expected`], where a number or a flag is wanted.
    pub fn expected_unquoted(&self, what: impl Display) -> Fault {
        let is_quoted = matches!(&self.value, Value::Text(text)
            if text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok());
        self.expected(format!("{what}{}", if is_quoted { " without quotes" } else { "" }))
    }

    pub fn expected(&self, what: impl Display) -> Fault {
        self.fault(format!("expected {what}, found {self}"))
    }
}

impl Display for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Value::Flag(flag) => write!(formatter, "{flag}"),
            Value::Integer(number) => write!(formatter, "{number}"),
            Value::Float(number) => write!(formatter, "{number:?}"),
            Value::Text(text) => write!(formatter, "the text {text:?}"),
            Value::Bare(text) if text.is_empty() => formatter.write_str("nothing"),
            Value::Bare(text) => write!(formatter, "`{text}`"),
            Value::List(items) => write!(formatter, "a list of {}", items.len()),
            Value::Table(_) => formatter.write_str("a table"),
        }
    }
}

/// Advice for the slips that TOML's own messages explain badly.
fn syntax_hint(line: &str) -> String {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let hint = if line.contains(['“', '”', '‘', '’']) {
        "use straight quotes, not typographic ones"
    } else if line.starts_with("```") {
        "remove the Markdown fence"
    } else if line.contains('\u{a0}') {
        "this line has a no-break space; use a plain one"
    } else if line.contains('\\') && line.contains('"') {
        BACKSLASH_HINT
    } else if value.starts_with('#') || value.ends_with("px") || value.ends_with('m') {
        "colours and lengths need quotes in a file"
    } else {
        return String::new();
    };
    format!(" ({hint})")
}

/// The byte offset of every line end.
struct Lines(Vec<usize>);

impl Lines {
    fn of(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(offset, _)| offset).collect())
    }

    fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }

    fn start(&self, span: Option<std::ops::Range<usize>>, parent_line: usize) -> usize {
        span.map_or(parent_line, |span| self.at(span.start))
    }

    fn entries(&self, table: &dyn TableLike, line: usize) -> Vec<(String, Node)> {
        let entry = |(key, item): (&str, &Item)| {
            let line = self.start(table.key(key).and_then(|key| key.span()), line);
            let node = match item {
                Item::None => return None,
                Item::Value(value) => self.value(value, line),
                Item::Table(table) => self.table(table, line),
                Item::ArrayOfTables(tables) => {
                    let tables = tables.iter().map(|t| self.table(t, self.start(t.span(), line)));
                    Node { line, value: Value::List(tables.collect()) }
                }
            };
            Some((key.to_owned(), node))
        };
        table.iter().filter_map(entry).collect()
    }

    fn table(&self, table: &dyn TableLike, line: usize) -> Node {
        Node { line, value: Value::Table(self.entries(table, line)) }
    }

    fn value(&self, value: &toml_edit::Value, line: usize) -> Node {
        use toml_edit::Value as Toml;
        let value = match value {
            Toml::Boolean(flag) => Value::Flag(*flag.value()),
            Toml::Integer(number) => Value::Integer(*number.value()),
            Toml::Float(number) => Value::Float(*number.value()),
            Toml::String(text) => Value::Text(text.value().clone()),
            Toml::Datetime(date) => Value::Bare(date.value().to_string()),
            Toml::Array(items) => Value::List(
                items.iter().map(|item| self.value(item, self.start(item.span(), line))).collect(),
            ),
            Toml::InlineTable(table) => return self.table(table, line),
        };
        Node { line, value }
    }
}
