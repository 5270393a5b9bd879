//! The filter on one image, in f64 and with nothing packed.

use glam::{DMat3, DVec2, DVec3, IVec2, dvec2, dvec3};
use image::{Rgba, RgbaImage};

use crate::srgb::{linear_from_srgb, srgb_from_linear};

struct Grid<T> {
    size: IVec2,
    values: Vec<T>,
}

impl<T: Copy> Grid<T> {
    fn at(&self, place: DVec2) -> T {
        let texel = (place + 0.5).floor().as_ivec2().clamp(IVec2::ZERO, self.size - 1);
        self.values[(texel.y * self.size.x + texel.x) as usize]
    }

    fn map<U>(&self, value: impl Fn(DVec2) -> U) -> Grid<U> {
        let places = (0..self.size.element_product())
            .map(|at| IVec2::new(at % self.size.x, at / self.size.x));
        Grid { size: self.size, values: places.map(|place| value(place.as_dvec2())).collect() }
    }
}

fn gaussian(offset: f64, sigma: f64) -> f64 {
    (-0.5 * (offset / sigma).powi(2)).exp()
}

fn taps(reach: i32) -> impl Iterator<Item = f64> + Clone {
    (-reach..=reach).map(f64::from)
}

fn xyz_from_rgb() -> DMat3 {
    let srgb = DMat3::from_cols_array(&[
        0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505,
    ]);
    DMat3::from_diagonal(1.0 / (srgb * DVec3::ONE)) * srgb
}

fn lab(texel: [u8; 4]) -> DVec3 {
    let xyz = xyz_from_rgb() * linear_from_srgb(texel).truncate().as_dvec3();
    let f = xyz.map(|it| if it > 0.008856 { it.cbrt() } else { 7.787 * it + 16.0 / 116.0 });
    dvec3(116.0 * f.y - 16.0, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z))
}

fn linear(lab: DVec3) -> DVec3 {
    let f = (lab.x + 16.0) / 116.0 + dvec3(lab.y / 500.0, 0.0, -lab.z / 200.0);
    xyz_from_rgb().inverse()
        * f.map(|it| if it > 0.2069 { it.powi(3) } else { (it - 16.0 / 116.0) / 7.787 })
}

fn tangents(texels: &Grid<[u8; 4]>) -> Grid<DVec2> {
    let color = |place| DVec3::from_slice(&texels.at(place).map(f64::from));
    let tensor = texels.map(|place| {
        let sobel = |way: DVec2| -> DVec3 {
            let beside = |tap: f64| place + tap * way.perp();
            taps(1)
                .map(|tap| {
                    (color(beside(tap) + way) - color(beside(tap) - way)) * (2.0 - tap.abs())
                })
                .sum()
        };
        let [right, down] = [DVec2::X, DVec2::Y].map(sobel);
        dvec3(right.dot(right), right.dot(down), down.dot(down))
    });
    tensor.map(|place| {
        let offsets = taps(2).flat_map(|y| taps(2).map(move |x| dvec2(x, y)));
        let sum: DVec3 =
            offsets.map(|offset| tensor.at(place + offset) * gaussian(offset.length(), 1.5)).sum();
        DVec2::from_angle(0.5 * (2.0 * sum.y).atan2(sum.x - sum.z)).perp()
    })
}

fn smooth(colors: &Grid<DVec3>, flow: &Grid<DVec2>, range: f64) -> Grid<DVec3> {
    let pass = |colors: &Grid<DVec3>, turn: fn(DVec2) -> DVec2| {
        colors.map(|place| {
            let way = turn(flow.at(place)) / flow.at(place).abs().max_element();
            let weighted = taps(3).map(|tap| {
                let other = colors.at(place + tap * way);
                other.extend(1.0)
                    * gaussian(tap * way.length(), 2.5)
                    * gaussian(other.distance(colors.at(place)), range)
            });
            let sum: glam::DVec4 = weighted.sum();
            sum.truncate() / sum.w
        })
    };
    pass(&pass(colors, DVec2::perp), |tangent| tangent)
}

pub fn abstracted(image: &RgbaImage, range: f64, step: f64, contrast: f64) -> RgbaImage {
    let size = IVec2::new(image.width() as i32, image.height() as i32);
    let texels = Grid { size, values: image.as_chunks().0.to_vec() };
    let flow = tangents(&texels);
    let once = smooth(&texels.map(|place| lab(texels.at(place))), &flow, range);
    let twice = smooth(&once, &flow, range);
    let differences = once.map(|place| {
        let blurred = |sigma| {
            let weighted = taps(3).map(|tap| {
                dvec2(once.at(place + tap * flow.at(place).perp()).x, 1.0) * gaussian(tap, sigma)
            });
            let sum: DVec2 = weighted.sum();
            sum.x / sum.y
        };
        blurred(0.8) - blurred(1.28)
    });
    RgbaImage::from_fn(image.width(), image.height(), |x, y| {
        let place = dvec2(x.into(), y.into());
        let mut sum = dvec2(differences.at(place), 1.0);
        for side in [-1.0, 1.0] {
            let (mut at, mut way) = (place, side * flow.at(place));
            for taken in [1.0, 2.0, 3.0] {
                at += way;
                sum += dvec2(differences.at(at), 1.0) * gaussian(taken, 2.0);
                way = flow.at(at) * flow.at(at).dot(way).signum();
            }
        }
        let excess = (-sum.x / sum.y / (0.095 * contrast) - 1.0).clamp(0.0, 1.0);
        let color = twice.at(place);
        let border = (color.x / step).round();
        let lightness = step * (border + 0.5 * (8.0 * (color.x / step - border)).tanh());
        Rgba(srgb_from_linear(
            linear(color.with_x(lightness))
                .extend(excess * excess * (3.0 - 2.0 * excess))
                .as_vec4(),
        ))
    })
}
