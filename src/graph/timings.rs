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
    /// The part of `gpu_bytes` that is the frame's own, and not the data's.
    pub(crate) transient_bytes: u64,
    /// What the techniques counted, such as `transparency.overflowed_px`.
    pub counters: Vec<Counter>,
    /// How many draw commands it took.
    pub draw_calls: u32,
    /// When the frame was submitted, on puffin's clock.
    pub(crate) submitted_ns: i64,
}

/// A figure that a technique reports of a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counter {
    /// The technique and the quantity.
    pub name: &'static str,
    /// Its value for the whole image.
    pub value: u64,
    /// Whether the parts of a frame add up. If not, the largest counts.
    is_sum: bool,
}

impl Counter {
    pub(crate) fn sum(name: &'static str, value: u64) -> Self {
        Self { name, value, is_sum: true }
    }

    pub(crate) fn most(name: &'static str, value: u64) -> Self {
        Self { name, value, is_sum: false }
    }
}

impl Timings {
    /// The value of the counter of this name, if the frame has one.
    pub fn counter(&self, name: &str) -> Option<u64> {
        self.counters.iter().find(|counter| counter.name == name).map(|counter| counter.value)
    }

    pub(crate) fn count(&mut self, counters: Vec<Counter>) {
        for counter in counters {
            match self.counters.iter_mut().find(|known| known.name == counter.name) {
                Some(known) if known.is_sum => known.value += counter.value,
                Some(known) => known.value = known.value.max(counter.value),
                None => self.counters.push(counter),
            }
        }
    }

    /// Adds the next tile of the same image. Passes of one name are summed, and as the tiles use the
    /// same memory in turn, the largest need counts. The time between tiles counts as the CPU's.
    pub(crate) fn add_tile(&mut self, tile: Self) {
        let sum = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
        self.cpu_ms += tile.cpu_ms - self.frame_ms;
        self.frame_ms = tile.frame_ms;
        self.gpu_ms = sum(self.gpu_ms, tile.gpu_ms);
        self.draw_calls += tile.draw_calls;
        self.count(tile.counters);
        if tile.gpu_bytes > self.gpu_bytes {
            (self.gpu_bytes, self.memory) = (tile.gpu_bytes, tile.memory);
            self.transient_bytes = tile.transient_bytes;
        }
        for pass in tile.passes {
            match self.passes.iter_mut().find(|known| known.name == pass.name) {
                Some(known) => {
                    known.gpu_ms = sum(known.gpu_ms, pass.gpu_ms);
                    known.statistics =
                        known.statistics.zip(pass.statistics).map(|(a, b)| a.plus(b));
                }
                None => self.passes.push(pass),
            }
        }
        let mut start_ms = 0.0;
        for pass in &mut self.passes {
            pass.start_ms = start_ms;
            start_ms += pass.gpu_ms.unwrap_or(0.0);
        }
    }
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
