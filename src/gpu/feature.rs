//! What a device may or may not have.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::error::Error;

/// A capability that Veduta uses where it finds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Feature {
    /// Without it, faithful variants are refused.
    GeometryShader,
    /// Without it, passes report no invocation counts.
    PipelineStatistics,
    /// Without it, only wall times are reported.
    Timestamps,
    /// Without it, 32-bit distance fields are refused.
    Float32Blend,
    /// Blending and filtering of 16-bit normalised images. Without it, the faithful variant is refused.
    Unorm16,
    /// Without it, shaders read arrays as storage buffers.
    LargeTexelBuffers,
    /// Without it, passes and objects carry no names in a graphics debugger.
    DebugLabels,
    /// Choosing an image's layer in a vertex shader. Without it, `stencil-routed` is refused.
    VertexLayer,
    /// Stores and atomics in fragment shaders. Without it, `linked-list`, `k-buffer` and outline
    /// hints are refused.
    FragmentStores,
    /// A stencil beside a 32-bit depth. Without it, the depth has 24 bits.
    Depth32Stencil,
    /// Filtering of 32-bit images. Without it, 32-bit distance fields are refused.
    Float32Filter,
}

impl Feature {
    /// Every feature.
    pub const ALL: &[Self] = &[
        Self::GeometryShader,
        Self::PipelineStatistics,
        Self::Timestamps,
        Self::Float32Blend,
        Self::Unorm16,
        Self::LargeTexelBuffers,
        Self::DebugLabels,
        Self::VertexLayer,
        Self::FragmentStores,
        Self::Depth32Stencil,
        Self::Float32Filter,
    ];
}

impl Display for Feature {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::GeometryShader => "geometry-shader",
            Self::PipelineStatistics => "pipeline-statistics",
            Self::Timestamps => "timestamps",
            Self::Float32Blend => "float32-blend",
            Self::Unorm16 => "unorm16",
            Self::LargeTexelBuffers => "large-texel-buffers",
            Self::DebugLabels => "debug-labels",
            Self::VertexLayer => "vertex-layer",
            Self::FragmentStores => "fragment-stores",
            Self::Depth32Stencil => "depth32-stencil",
            Self::Float32Filter => "float32-filter",
        })
    }
}

impl FromStr for Feature {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|feature| feature.to_string() == text).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(Self::to_string).collect();
            Error::usage(format!("unknown feature `{text}`; there are: {}", names.join(", ")))
        })
    }
}
