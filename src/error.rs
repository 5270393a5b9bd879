//! The crate's one error type.

use std::fmt::{self, Display};
use std::path::Path;

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is wrong. The command line exits with 2.
    Usage,
    /// The device lacks something that the scene asks for.
    Unsupported,
    /// Anything else: a bad file, a driver failure, a shader that does not compile.
    Failed,
}

/// A failure, with a message written for the user.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(message: impl Display) -> Self {
        Self { kind: ErrorKind::Failed, message: message.to_string() }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self { kind: ErrorKind::Usage, message: message.to_string() }
    }

    pub(crate) fn unsupported(message: impl Display) -> Self {
        Self { kind: ErrorKind::Unsupported, message: message.to_string() }
    }

    /// `path: cause`.
    pub(crate) fn in_file(path: &Path, cause: impl Display) -> Self {
        Self::new(format!("{}: {cause}", path.display()))
    }

    /// `path:line: cause`, with lines counted from 1.
    pub(crate) fn at_line(path: &Path, line: usize, cause: impl Display) -> Self {
        Self::new(format!("{}:{line}: {cause}", path.display()))
    }

    /// Puts what was being done in front of the message.
    pub(crate) fn context(self, doing: impl Display) -> Self {
        Self { kind: self.kind, message: format!("{doing}: {}", self.message) }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
