//! Runs the `veduta` binary on the machine's Vulkan driver, with validation on.

mod bench;
mod compare;
mod describe;
#[cfg(target_os = "linux")]
mod display;
#[cfg(target_os = "linux")]
mod files;
#[cfg(target_os = "linux")]
mod limits;
mod paths;
mod profile;
mod render;
mod reproduce;
mod sandbox;
mod saved;
mod usage;
#[cfg(target_os = "linux")]
mod view;
