//! Files become plain features, one module a format.

pub(crate) mod crs;
pub(crate) mod osm;
pub(crate) mod source;
pub(crate) mod text;
pub(crate) mod warning;
pub(crate) mod xml_text;
