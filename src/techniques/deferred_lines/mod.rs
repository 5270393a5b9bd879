//! Deferred lines with continuous simplification (Amiraghdam, Diehl and Pajarola, 2020).

mod index;
