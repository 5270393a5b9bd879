//! What was wrong with features that were skipped or mended, counted by kind.

use std::fmt::{self, Display};

use serde::Serialize;

/// One kind of flaw in the data, and how often it was met.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A name that scripts can rely on, such as `missing-node`.
    pub kind: &'static str,
    /// How many features have the flaw.
    pub count: usize,
    /// The first of them, such as `way 1`.
    pub example: String,
    #[serde(skip)]
    meaning: &'static str,
}

impl Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { meaning, example, .. } = self;
        match self.count - 1 {
            0 => write!(formatter, "{meaning}: {example}"),
            others => write!(formatter, "{meaning}: {example} and {others} more"),
        }
    }
}

/// A kind of [`Warning`], declared beside the code that finds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flaw {
    pub kind: &'static str,
    /// What is wrong and what was done about it, to be followed by an example.
    pub meaning: &'static str,
}

pub(super) const REMARK: Flaw =
    Flaw { kind: "remark", meaning: "the data may be incomplete, for its server remarked" };

/// A tally of flaws, in the order of their kinds' names.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    /// Counts one feature. `example` is formatted only for the first of its kind.
    pub fn add(&mut self, flaw: Flaw, example: impl Display) {
        self.add_many(flaw, 1, example);
    }

    /// Adds a later tally to this one.
    pub fn merge(&mut self, later: &Self) {
        for Warning { kind, count, example, meaning } in &later.0 {
            self.add_many(Flaw { kind, meaning }, *count, example);
        }
    }

    pub fn as_slice(&self) -> &[Warning] {
        &self.0
    }

    fn add_many(&mut self, Flaw { kind, meaning }: Flaw, count: usize, example: impl Display) {
        match self.0.binary_search_by_key(&kind, |warning| warning.kind) {
            Ok(index) => self.0[index].count += count,
            Err(index) => {
                let example = excerpt(&example.to_string());
                self.0.insert(index, Warning { kind, count, example, meaning });
            }
        }
    }
}

/// Text from a file, made fit for one line of a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 500;
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
