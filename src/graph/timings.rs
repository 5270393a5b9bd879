//! What a frame cost.

use crate::gpu::PipelineStatistics;

/// The times and memory of one frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timings {
    /// Wall time from the start of recording until the GPU had finished.
    pub frame_ms: f64,
    /// The part of `frame_ms` before submission.
    pub cpu_ms: f64,
    /// From the start of the first pass to the end of the last, if the device has timestamps.
    pub gpu_ms: Option<f64>,
    /// The passes that ran, in order.
    pub passes: Vec<PassTiming>,
    /// The device memory that the frame uses: its own images and buffers, and the data it draws.
    pub gpu_bytes: u64,
    /// The named parts of `gpu_bytes`.
    pub memory: Vec<(String, u64)>,
    /// When the frame was submitted, on puffin's clock.
    pub(crate) submitted_ns: i64,
}

/// The cost of one pass.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PassTiming {
    /// Its name in the frame graph.
    pub name: String,
    /// When it began, from the start of the first pass. Zero without timestamps.
    pub start_ms: f64,
    /// How long it took, if the device has timestamps.
    pub gpu_ms: Option<f64>,
    /// Its invocation counts, if they were asked for and the device has them.
    pub statistics: Option<PipelineStatistics>,
}
