//! Files become plain features, one module a format.

pub(crate) mod osm;
#[path = "../progress.rs"]
pub(crate) mod progress;
pub(crate) mod source;
pub(crate) mod text;
pub(crate) mod warning;
pub(crate) mod xml_text;
