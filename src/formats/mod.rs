//! Files become plain features, one module a format.

pub(crate) mod text;
