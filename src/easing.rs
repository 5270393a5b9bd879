//! The one curve by which things fade and blend.

use std::ops::{Mul, Sub};

/// Rises from 0 to 1 as `share` does, and is level at both ends. It is GLSL's `smoothstep`, unclamped.
pub(crate) fn ease<T: Copy + From<u8> + Mul<Output = T> + Sub<Output = T>>(share: T) -> T {
    share * share * (T::from(3) - T::from(2) * share)
}
