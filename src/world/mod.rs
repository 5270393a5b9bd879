//! The map in local metres.
