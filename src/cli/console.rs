//! Results go to standard output and all else to standard error. `println!` is not used, because
//! it panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use crate::error::{Error, Result};

/// Writes a result, ending in one line break. A reader that has gone, as `head` does, is no error.
pub(super) fn print(result: impl Display) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{}", result.to_string().trim_end()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Tells the user what is going on.
pub(super) fn note(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Tells the user of something that makes the result less trustworthy.
pub(super) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}
