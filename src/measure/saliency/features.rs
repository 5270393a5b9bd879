//! The feature maps: intensity, colour opponency and orientation, each at several scales.

use std::f32::consts::PI;

use super::plane::{self, Plane};
use super::{over_white, size_px};
use crate::Picture;

/// The longer side of the finest scale. A smaller picture starts from its own size.
const FINEST_PX: usize = 320;

/// Each is half as long as the one before.
const SCALES: usize = 3;

const GABOR_ANGLES_DEG: [f32; 4] = [0.0, 45.0, 90.0, 135.0];
const GABOR_WAVELENGTH_PX: f32 = PI;
const GABOR_SIGMA_PX: f32 = 2.0;

/// Opponency is relative to brightness, but to no less than this: near black, hue is noise.
const DARKEST_DIVISOR: f32 = 0.25;

/// Every feature at every scale, each at the size of its scale. The picture has pixels.
pub(super) fn of(picture: &Picture) -> Vec<Plane> {
    let size_px = size_px(picture);
    let finest_px = plane::fit(size_px, FINEST_PX);
    let rgb = [0, 1, 2].map(|channel| {
        let values = picture.rgba.as_chunks().0.iter().map(|&pixel| over_white(pixel, channel));
        Plane { size: size_px, values: values.collect() }.resized(finest_px)
    });
    let scales = (0..SCALES).map(|scale| finest_px.map(|side| side.div_ceil(1 << scale)));
    scales.flat_map(|size| at_one_scale(&rgb.each_ref().map(|plane| plane.resized(size)))).collect()
}

fn at_one_scale([red, green, blue]: &[Plane; 3]) -> Vec<Plane> {
    let yellow = red.zip(green, f32::midpoint);
    let intensity = yellow.zip(blue, |yellow, blue| (2.0 * yellow + blue) / 3.0);
    let brightness = red.zip(green, f32::max).zip(blue, f32::max);
    let opponency = |one: &Plane, other| {
        one.zip(other, |one, other| one - other)
            .zip(&brightness, |difference, brightness| difference / brightness.max(DARKEST_DIVISOR))
    };
    let orientations = GABOR_ANGLES_DEG.map(|angle_deg| gabor_amplitude(&intensity, angle_deg));
    let mut features = vec![intensity, opponency(red, green), opponency(blue, &yellow)];
    features.extend(orientations);
    features
}

/// The amplitude, whatever the phase, of stripes whose normal is at this angle from the x axis.
///
/// With a round envelope the complex filter is a product of one along x and one along y.
fn gabor_amplitude(intensity: &Plane, angle_deg: f32) -> Plane {
    let (sin, cos) = angle_deg.to_radians().sin_cos();
    let [even, odd] = gabor_kernels(cos).map(|kernel| intensity.filtered_across(&kernel));
    let [even_down, odd_down] = gabor_kernels(sin);
    let real = even.filtered_down(&even_down).zip(&odd.filtered_down(&odd_down), |a, b| a - b);
    let imaginary = even.filtered_down(&odd_down).zip(&odd.filtered_down(&even_down), |a, b| a + b);
    // A real wave is two complex ones of half its amplitude, and the filter passes only one.
    real.zip(&imaginary, |real, imaginary| 2.0 * real.hypot(imaginary))
}

/// The cosine and sine kernels along an axis that has this component of the wave's direction.
fn gabor_kernels(component: f32) -> [Vec<f32>; 2] {
    let envelope = plane::gaussian(GABOR_SIGMA_PX);
    let rad_per_px = 2.0 * PI / GABOR_WAVELENGTH_PX * component;
    let phase = |tap: usize| rad_per_px * (tap as f32 - (envelope.len() / 2) as f32);
    [f32::cos, f32::sin].map(|wave| {
        envelope.iter().enumerate().map(|(tap, weight)| weight * wave(phase(tap))).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_gabor_filter_gives_the_amplitude_of_its_own_stripes_and_ignores_the_others() {
        for stripes_deg in GABOR_ANGLES_DEG {
            let (sin, cos) = stripes_deg.to_radians().sin_cos();
            let values = (0..15 * 15).map(|index| {
                let along_px = (index % 15) as f32 * cos + (index / 15) as f32 * sin;
                0.5 + 0.3 * (2.0 * PI * along_px / GABOR_WAVELENGTH_PX).sin()
            });
            let stripes = Plane { size: [15, 15], values: values.collect() };
            for filter_deg in GABOR_ANGLES_DEG {
                let amplitude = gabor_amplitude(&stripes, filter_deg).values[7 * 15 + 7];
                let expected = if filter_deg == stripes_deg { 0.3 } else { 0.0 };
                assert!((amplitude - expected).abs() < 0.01, "{stripes_deg}° at {filter_deg}°");
            }
        }
    }
}
