//! Timestamps and pipeline statistics for each pass.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;

use super::device::Device;
use super::{Commands, Feature, Gpu, OrFail};
use crate::error::Result;

/// How much work a pass gave each stage of the GPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct PipelineStatistics {
    /// Points or triangles submitted.
    pub input_primitives: u64,
    /// Vertex shader invocations.
    pub vertex_invocations: u64,
    /// Primitives that reached clipping, after any geometry shader.
    pub clipped_primitives: u64,
    /// Fragment shader invocations.
    pub fragment_invocations: u64,
    /// Compute shader invocations.
    pub compute_invocations: u64,
}

impl PipelineStatistics {
    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            input_primitives: self.input_primitives + other.input_primitives,
            vertex_invocations: self.vertex_invocations + other.vertex_invocations,
            clipped_primitives: self.clipped_primitives + other.clipped_primitives,
            fragment_invocations: self.fragment_invocations + other.fragment_invocations,
            compute_invocations: self.compute_invocations + other.compute_invocations,
        }
    }
}

/// Query pools for a number of passes. A pool is null where it is not wanted or not supported.
pub(crate) struct Queries {
    pub passes: u32,
    pub wants_statistics: bool,
    timestamps: vk::QueryPool,
    statistics: vk::QueryPool,
    device: Arc<Device>,
}

const NONE: vk::QueryPool = vk::QueryPool::null();

impl Queries {
    pub fn new(gpu: &Gpu, passes: u32, wants_statistics: bool) -> Result<Self> {
        use vk::QueryPipelineStatisticFlags as Count;
        let device = Arc::clone(&gpu.device);
        let mut queries =
            Self { passes, wants_statistics, timestamps: NONE, statistics: NONE, device };
        let create = |info: vk::QueryPoolCreateInfo<'_>| {
            // SAFETY: each kind of pool is made only if the device has its feature.
            unsafe { gpu.device.raw.create_query_pool(&info, None) }.or_fail("create a query pool")
        };
        let pool = vk::QueryPoolCreateInfo::default();
        if passes > 0 && gpu.has(Feature::Timestamps) {
            queries.timestamps =
                create(pool.query_type(vk::QueryType::TIMESTAMP).query_count(2 * passes))?;
        }
        if passes > 0 && wants_statistics && gpu.has(Feature::PipelineStatistics) {
            // Results come in the order of these bits.
            let counts = Count::INPUT_ASSEMBLY_PRIMITIVES
                | Count::VERTEX_SHADER_INVOCATIONS
                | Count::CLIPPING_INVOCATIONS
                | Count::FRAGMENT_SHADER_INVOCATIONS
                | Count::COMPUTE_SHADER_INVOCATIONS;
            let pool =
                pool.query_type(vk::QueryType::PIPELINE_STATISTICS).pipeline_statistics(counts);
            queries.statistics = create(pool.query_count(passes))?;
        }
        Ok(queries)
    }

    /// When each pass ran, in milliseconds from the start of the first.
    pub fn spans_ms(&self) -> Result<Option<Vec<Range<f64>>>> {
        let Some(ticks) = self.read::<u64>(self.timestamps, 2 * self.passes)? else {
            return Ok(None);
        };
        let adapter = &self.device.adapter;
        let tick_ns = adapter.properties.limits.timestamp_period;
        let since_start = |tick| elapsed_ms(ticks[0], tick, adapter.timestamp_bits, tick_ns);
        Ok(Some(
            ticks.chunks_exact(2).map(|pair| since_start(pair[0])..since_start(pair[1])).collect(),
        ))
    }

    pub fn statistics(&self) -> Result<Option<Vec<PipelineStatistics>>> {
        let named = |counts: [u64; 5]| PipelineStatistics {
            input_primitives: counts[0],
            vertex_invocations: counts[1],
            clipped_primitives: counts[2],
            fragment_invocations: counts[3],
            compute_invocations: counts[4],
        };
        Ok(self
            .read(self.statistics, self.passes)?
            .map(|passes| passes.into_iter().map(named).collect()))
    }

    fn read<T: bytemuck::Pod>(&self, pool: vk::QueryPool, count: u32) -> Result<Option<Vec<T>>> {
        if pool == NONE {
            return Ok(None);
        }
        let mut results = vec![T::zeroed(); count as usize];
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: `T` is the size of one query's 64-bit results, and the pool has `count` queries.
        unsafe { self.device.raw.get_query_pool_results(pool, 0, &mut results, flags) }
            .or_fail("read queries")?;
        Ok(Some(results))
    }
}

/// The time between two readings of a counter that has only `valid_bits` and may have wrapped.
fn elapsed_ms(from: u64, to: u64, valid_bits: u32, tick_ns: f32) -> f64 {
    let ticks = to.wrapping_sub(from) & (u64::MAX >> (64 - valid_bits));
    ticks as f64 * f64::from(tick_ns) * 1e-6
}

impl<'a> Commands<'a, '_> {
    /// Must come before the first [`Self::measured`] of a submission.
    pub fn reset_queries(&mut self, queries: &'a Queries) {
        for (pool, count) in
            [(queries.timestamps, 2 * queries.passes), (queries.statistics, queries.passes)]
        {
            if pool != NONE {
                // SAFETY: the buffer is recording, and the pool has `count` queries.
                unsafe { self.device.raw.cmd_reset_query_pool(self.raw, pool, 0, count) };
            }
        }
    }

    /// Times and counts what `record` records, as pass number `pass`.
    pub fn measured<T>(
        &mut self,
        queries: &'a Queries,
        pass: u32,
        record: impl FnOnce(&mut Self) -> T,
    ) -> T {
        assert!(pass < queries.passes);
        let (device, raw) = (&self.device.raw, self.raw);
        let stamp = |query| {
            if queries.timestamps != NONE {
                // Both stamps wait for all earlier work, so no time is counted for two passes.
                let stage = vk::PipelineStageFlags2::ALL_COMMANDS;
                // SAFETY: the buffer is recording, and the query is in range and was reset.
                unsafe { device.cmd_write_timestamp2(raw, stage, queries.timestamps, query) };
            }
        };
        stamp(2 * pass);
        if queries.timestamps != NONE {
            // A stamp waits for earlier work, but nothing makes later work wait for the stamp.
            let all = vk::PipelineStageFlags2::ALL_COMMANDS;
            let order = [vk::MemoryBarrier2::default().src_stage_mask(all).dst_stage_mask(all)];
            // SAFETY: the buffer is recording.
            unsafe {
                device.cmd_pipeline_barrier2(
                    raw,
                    &vk::DependencyInfo::default().memory_barriers(&order),
                )
            };
        }
        if queries.statistics != NONE {
            // SAFETY: as for the timestamp.
            unsafe { device.cmd_begin_query(raw, queries.statistics, pass, Default::default()) };
        }
        let result = record(self);
        if queries.statistics != NONE {
            // SAFETY: it ends the query begun above.
            unsafe { device.cmd_end_query(raw, queries.statistics, pass) };
        }
        stamp(2 * pass + 1);
        result
    }
}

impl Drop for Queries {
    fn drop(&mut self) {
        for pool in [self.timestamps, self.statistics] {
            // SAFETY: submissions borrow what they use until they finish. A null pool is allowed.
            unsafe { self.device.raw.destroy_query_pool(pool, None) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::elapsed_ms;

    #[test]
    fn a_short_slow_counter_may_wrap() {
        let (before, after) = ((1 << 36) - 400_000, 600_000);
        assert!((elapsed_ms(before, after, 36, 52.0) - 52.0).abs() < 1e-9);
        assert!((elapsed_ms(5, 2_000_005, 64, 1.0) - 2.0).abs() < 1e-9);
    }
}
