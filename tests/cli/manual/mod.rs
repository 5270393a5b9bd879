//! The README, the pages under `docs` and the examples in `--help` stay true.

mod commands;
mod links;
mod pages;
mod shell;
mod stand_ins;
