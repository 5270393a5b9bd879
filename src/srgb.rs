//! The sRGB curve.

use glam::Vec4;

/// Decodes the three colour channels. Alpha is only scaled.
pub(crate) fn linear_from_srgb(texel: [u8; 4]) -> Vec4 {
    let coded = Vec4::from_array(texel.map(f32::from)) / 255.0;
    let decode = |value: f32| {
        if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
    };
    coded.truncate().map(decode).extend(coded.w)
}

/// The inverse of [`linear_from_srgb`].
pub(crate) fn srgb_from_linear(color: Vec4) -> [u8; 4] {
    color.truncate().map(encode).extend(color.w).to_array().map(to_byte)
}

pub(crate) fn encode(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

pub(crate) fn to_byte(share: f32) -> u8 {
    (share * 255.0).round() as u8
}
