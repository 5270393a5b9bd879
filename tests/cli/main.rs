//! Runs the `veduta` binary on the machine's Vulkan driver, with validation on.

mod bench;
#[cfg(target_os = "linux")]
mod capped;
#[cfg(target_os = "linux")]
mod companions;
mod compare;
mod describe;
#[cfg(target_os = "linux")]
mod display;
mod drivers;
#[cfg(unix)]
mod interruptions;
mod init;
mod installed;
mod manual;
#[cfg(target_os = "linux")]
mod oversized;
mod paths;
mod profile;
mod render;
mod reproduce;
mod samples;
mod sandbox;
mod saved;
mod usage;
#[cfg(target_os = "linux")]
mod view;
