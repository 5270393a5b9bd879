//! The one layout of the JSON that commands write.

use serde::Serialize;

use crate::error::{Error, Result};

/// Indented, and ending in a line break.
pub(crate) fn pretty_json(value: &impl Serialize) -> Result<String> {
    match serde_json::to_string_pretty(value) {
        Ok(text) => Ok(text + "\n"),
        Err(cause) => Err(Error::new(format!("cannot write JSON: {cause}"))),
    }
}
