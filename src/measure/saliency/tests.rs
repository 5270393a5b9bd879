//! Pictures whose most salient place is known.

use super::*;

const GREY: [u8; 4] = [110, 110, 110, 255];
const WHITE: [u8; 4] = [255; 4];

// These have the intensity of the grey, so only the colour features see them.
const RED: [u8; 4] = [200, 65, 65, 255];
const GREEN: [u8; 4] = [65, 200, 65, 255];
const BLUE: [u8; 4] = [65, 65, 200, 255];

/// Displays have 6 by 3 items, each in a square of this side.
const ITEM_PX: u32 = 20;

/// Two opposite corners, an edge and the middle.
const PLACES: [[u32; 2]; 4] = [[0, 0], [5, 2], [3, 0], [2, 1]];

fn paint([width, height]: [u32; 2], pixel: impl Fn(u32, u32) -> [u8; 4]) -> Picture {
    let rgba = (0..width * height).flat_map(|index| pixel(index % width, index / width));
    Picture { width, height, rgba: rgba.collect() }
}

fn speckle(x: u32, y: u32) -> [u8; 4] {
    [x * x + 3 * y, x * y, 7 * x + y * y, 255].map(|value| value as u8)
}

/// `item` is told whether it is the odd one and the offset from its centre, and gives its colour.
fn display(odd: [u32; 2], item: impl Fn(bool, [f32; 2]) -> Option<[u8; 4]>) -> Picture {
    paint([6 * ITEM_PX, 3 * ITEM_PX], |x, y| {
        let offset_px = [x, y].map(|px| (px % ITEM_PX) as f32 + 0.5 - ITEM_PX as f32 / 2.0);
        item([x / ITEM_PX, y / ITEM_PX] == odd, offset_px).unwrap_or(GREY)
    })
}

fn assert_pops_out(
    places: &[[u32; 2]],
    least_share: f64,
    item: impl Fn(bool, [f32; 2]) -> Option<[u8; 4]>,
) {
    for &odd in places {
        let picture = display(odd, &item);
        let saliency = Saliency::of(&picture);
        let place = |index: u32| [index % picture.width / ITEM_PX, index / picture.width / ITEM_PX];
        let pixels = saliency.at_size(saliency.size_px);
        let peak = pixels.max();
        let index = pixels.values.iter().position(|&value| value == peak).unwrap();
        assert_eq!(place(index as u32), odd);
        let indices = 0..picture.width * picture.height;
        let mask: Vec<_> = indices.map(|index| f32::from(place(index) == odd)).collect();
        let share = saliency.share_in(&mask);
        assert!(share > least_share, "the item at {odd:?} has only {share}");
    }
}

#[test]
fn a_bright_disc_pops_out_wherever_it_is() {
    assert_pops_out(&PLACES, 0.25, |odd, [x, y]| (odd && x.hypot(y) < 6.0).then_some(WHITE));
}

#[test]
fn an_odd_colour_pops_out_wherever_it_is() {
    let color = |odd| if odd { RED } else { BLUE };
    assert_pops_out(&PLACES, 0.25, |odd, [x, y]| (x.hypot(y) < 6.0).then_some(color(odd)));
}

#[test]
fn red_among_green_pops_out_in_the_middle() {
    // A weak cue: both are equally far from the ground, and most cells are ground.
    let color = |odd| if odd { RED } else { GREEN };
    assert_pops_out(&[[1, 1], [3, 1]], 0.1, |odd, [x, y]| (x.hypot(y) < 6.0).then_some(color(odd)));
}

#[test]
fn an_odd_orientation_pops_out_wherever_it_is() {
    assert_pops_out(&PLACES, 2.0 / 18.0, |odd, [x, y]| {
        let [along, across] = if odd { [x + y, x - y] } else { [x - y, x + y] };
        (along.abs() < 10.5 && across.abs() < 1.5).then_some(WHITE)
    });
}

#[test]
fn a_mirrored_picture_has_the_mirrored_map() {
    let map = |pixel: fn(u32, u32) -> [u8; 4]| Saliency::of(&paint([71, 23], pixel)).map;
    let plain = map(speckle);
    let left_right = map(|x, y| speckle(70 - x, y));
    let upside_down = map(|x, y| speckle(x, 22 - y));
    let [width, height] = plain.size;
    for (index, value) in plain.values.iter().enumerate() {
        let (x, y) = (index % width, index / width);
        assert!((left_right.values[y * width + width - 1 - x] / value - 1.0).abs() < 1e-3);
        assert!((upside_down.values[(height - 1 - y) * width + x] / value - 1.0).abs() < 1e-3);
    }
}

#[test]
fn the_shares_of_complementary_masks_add_up_to_one() {
    let saliency = Saliency::of(&paint([60, 20], speckle));
    let mask: Vec<_> = (0..1200).map(|index| (index % 60) as f32 / 64.0).collect();
    let rest: Vec<_> = mask.iter().map(|weight| 1.0 - weight).collect();
    assert!((saliency.share_in(&mask) + saliency.share_in(&rest) - 1.0).abs() < 1e-9);
    assert_eq!([0.0, 1.0].map(|weight| saliency.share_in(&[weight; 1200])), [0.0, 1.0]);
}

#[test]
fn in_a_flat_picture_a_share_is_an_area_and_nothing_is_hot() {
    for color in [[0, 0, 0, 255], [201, 77, 13, 255], WHITE] {
        let picture = paint([50, 40], |_, _| color);
        let saliency = Saliency::of(&picture);
        let top_quarter: Vec<_> = (0..2000).map(|index| f32::from(index < 500)).collect();
        assert_eq!(saliency.share_in(&top_quarter), 0.25);
        let heat = saliency.over(&picture);
        assert!(heat.rgba[0] < 128);
        assert_eq!(heat.rgba, heat.rgba[..4].repeat(2000));
    }
}

#[test]
fn empty_tiny_and_narrow_pictures_have_finite_maps() {
    for size in [[0, 0], [0, 3], [3, 0], [1, 1], [2, 1], [2, 2], [1, 900], [900, 2]] {
        let picture = paint(size, |x, y| speckle(40 * x, 40 * y));
        let saliency = Saliency::of(&picture);
        assert!(saliency.map.values.iter().all(|value| value.is_finite()), "{size:?}");
        let pixels = picture.rgba.len() / 4;
        assert_eq!(saliency.share_in(&vec![0.5; pixels]), if pixels == 0 { 0.0 } else { 0.5 });
        assert_eq!(saliency.over(&picture).rgba.len(), picture.rgba.len());
    }
}

#[test]
fn clear_pixels_count_as_white() {
    let heat = |ground: [u8; 4]| {
        let picture = paint([40, 12], |x, y| if x < 9 { speckle(x, y) } else { ground });
        Saliency::of(&picture).over(&picture)
    };
    assert_eq!(heat([200, 0, 30, 0]), heat(WHITE));
}

#[test]
fn a_step_of_one_level_in_colour_draws_nothing_from_a_dark_square() {
    let share_on_the_right = |tint: u8| {
        let picture = paint([60, 20], |x, y| match (x, y) {
            (5..15, 5..15) => [60, 60, 60, 255],
            (45.., _) => [240 + tint, 240, 240, 255],
            _ => [240, 240, 240, 255],
        });
        let right_half: Vec<_> = (0..1200).map(|index| f32::from(index % 60 >= 30)).collect();
        Saliency::of(&picture).share_in(&right_half)
    };
    assert!((share_on_the_right(1) - share_on_the_right(0)).abs() < 0.02);
}
