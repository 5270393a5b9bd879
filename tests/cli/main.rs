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
#[cfg(target_os = "linux")]
mod files;
mod init;
mod installed;
#[cfg(unix)]
mod interruptions;
#[cfg(target_os = "linux")]
mod limits;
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
