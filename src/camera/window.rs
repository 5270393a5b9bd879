//! The part of the image that one run of the frame graph draws.

use glam::{DMat3, DVec2, UVec2};

/// Room round a tile for filters that look at neighbouring pixels.
const MARGIN_PX: u32 = 32;
/// Tiles start at multiples of this, so that coarser grids of pixels line up between them.
const ALIGNMENT_PX: u32 = 16;

/// A rectangle of the image, and how finely it is sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub origin_px: UVec2,
    pub size_px: UVec2,
    /// Along each side of a pixel.
    pub samples: u32,
    /// The least and, exclusively, the greatest pixel of the image that this window supplies.
    pub kept_px: [UVec2; 2],
}

impl Window {
    /// Windows that together supply the image, each at most `most_samples` a side if that leaves
    /// room for the margins. A pixel may depend on others up to `reach_px` away.
    pub fn tiles(image_px: [u32; 2], samples: u32, most_samples: u32, reach_px: u32) -> Vec<Self> {
        let margin_px = reach_px.max(MARGIN_PX).next_multiple_of(ALIGNMENT_PX);
        let most_px = most_samples / samples;
        let [columns, rows] = image_px.map(|side_px| {
            let largest_px =
                (most_px.saturating_sub(2 * margin_px) / ALIGNMENT_PX).max(2) * ALIGNMENT_PX;
            let count = if side_px <= most_px { 1 } else { side_px.div_ceil(largest_px) };
            let step_px = side_px.div_ceil(count).next_multiple_of(ALIGNMENT_PX);
            let starts = (0..side_px).step_by(step_px as usize);
            starts.map(|start| [start, (start + step_px).min(side_px)]).collect::<Vec<_>>()
        });
        let window = |column: &[u32; 2], row: &[u32; 2]| {
            let kept_px = [0, 1].map(|end| UVec2::new(column[end], row[end]));
            let origin_px = kept_px[0].saturating_sub(UVec2::splat(margin_px));
            let size_px = (kept_px[1] + margin_px).min(image_px.into()) - origin_px;
            Self { origin_px, size_px, samples, kept_px }
        };
        rows.iter().flat_map(|row| columns.iter().map(move |column| window(column, row))).collect()
    }

    /// The size of the images that it is drawn into.
    pub fn target_px(&self) -> [u32; 2] {
        (self.size_px * self.samples).to_array()
    }

    pub fn target_from_image(&self) -> DMat3 {
        DMat3::from_scale(DVec2::splat(self.samples.into()))
            * DMat3::from_translation(-self.origin_px.as_dvec2())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_supply_each_pixel_once_and_keep_to_the_limit() {
        for (image_px, samples, most) in
            [([1280, 800], 3, 4096), ([1000, 333], 2, 256), ([20000, 7], 1, 4096)]
        {
            let mut supplied = vec![0; (image_px[0] * image_px[1]) as usize];
            for window in Window::tiles(image_px, samples, most, 0) {
                assert!(window.target_px().iter().all(|&side| side <= most), "{window:?}");
                let [low, high] = window.kept_px;
                (low.y..high.y).for_each(|y| {
                    (low.x..high.x).for_each(|x| supplied[(y * image_px[0] + x) as usize] += 1)
                });
            }
            assert!(supplied.iter().all(|&times| times == 1));
        }
        assert_eq!(Window::tiles([1280, 800], 3, 4096, 0).len(), 1);
    }
}
