//! The designed palettes: a few colours, each in a light, a middle and a dark tone.

use glam::Vec4;

use crate::scene::{BuildingOptions, BuildingStyle, Color, Palette, Part, Scene};
use crate::world::AreaKind;

pub(super) const AREA_KINDS: usize = 11;

/// As `0xRRGGBB`.
pub(crate) struct Colors {
    pub(super) walls: [u32; 3],
    pub(super) flat_roof: u32,
    pub(super) roofs: [u32; 3],
    pub(super) landmark_roofs: [u32; 3],
    pub(super) crowns: [u32; 3],
    pub(super) line: u32,
    pub(super) window: u32,
    pub(super) shadow: u32,
    /// By `StructureKind`, from bridges on.
    pub(super) structures: [u32; 5],
    water: u32,
    green: u32,
    /// Sand, fields and built-up land are washes of this.
    earth: u32,
    paving: u32,
    street: u32,
}

const WARM: Colors = Colors {
    walls: [0xfbe9c6, 0xc4b2a6, 0x8f8a9e],
    flat_roof: 0xfdf8ec,
    roofs: [0xe8966b, 0xcb7455, 0x9c5649],
    landmark_roofs: [0x93c7b0, 0x69a594, 0x4a7d78],
    crowns: [0xb5c97f, 0x8aab6b, 0x5f8461],
    line: 0x33282a,
    window: 0x4a4660,
    shadow: 0x33386b,
    structures: [0xd9c2a3, 0xb9aea8, 0xd98f72, 0xa9c283, 0xcfc6c9],
    water: 0x9cc3cf,
    green: 0xc3d39c,
    earth: 0xe6cf9c,
    paving: 0xf7f2e7,
    street: 0xfffefb,
};

const BRICK: Colors = Colors {
    walls: [0xeab08a, 0xc27f66, 0x8a5652],
    flat_roof: 0xf3e6d2,
    roofs: [0x9aa0a8, 0x777e8b, 0x565b6c],
    line: 0x30201e,
    window: 0x3d2b33,
    shadow: 0x472c45,
    water: 0xa9c4c2,
    green: 0xc9cf9a,
    ..WARM
};

const SLATE: Colors = Colors {
    walls: [0xeef1f2, 0xaebccb, 0x74859f],
    flat_roof: 0xfcfcfa,
    roofs: [0x93a5bd, 0x6f83a1, 0x4f607f],
    landmark_roofs: [0xf0cb6e, 0xd4a64c, 0xa27a3c],
    crowns: [0xaecbaa, 0x83ab93, 0x5a8479],
    line: 0x1f2838,
    window: 0x2c3c5c,
    shadow: 0x1f3566,
    water: 0xa6c6e0,
    green: 0xc8d9bc,
    earth: 0xdcd8c4,
    ..WARM
};

const INK: Colors = Colors {
    walls: [0xfbf8f1, 0xd3cfc6, 0x9f9b94],
    flat_roof: 0xfffdf8,
    roofs: [0xe6e2d9, 0xbdb9b0, 0x8a8680],
    landmark_roofs: [0xb0aca4, 0x8a8680, 0x625f5b],
    crowns: [0xeeebe2, 0xcfccc2, 0xa19e96],
    line: 0x1c1a19,
    window: 0x33302e,
    shadow: 0x1c1a19,
    structures: [0xdedad1, 0xbdb9b0, 0x8a8680, 0xcfccc2, 0xe6e2d9],
    water: 0xc6c6c2,
    green: 0xdcdacd,
    earth: 0xe4dfd3,
    ..WARM
};

const NATURAL: Colors = Colors {
    walls: [0xd8d0c2, 0xa9a298, 0x77757a],
    flat_roof: 0xb4b2ae,
    roofs: [0xb5694a, 0x94523c, 0x6b3e33],
    landmark_roofs: [0x7fb09c, 0x5f9484, 0x446e68],
    crowns: [0x86a348, 0x4d7233, 0x274423],
    line: 0x24231f,
    window: 0x2c3642,
    shadow: 0x0e1526,
    structures: [0xa8a39a, 0x8c8881, 0x6f7478, 0x4d7233, 0xb0aca4],
    water: 0x3d6272,
    green: 0x6f8f47,
    earth: 0xb7a680,
    paving: 0xb5b0a5,
    street: 0x646464,
};

/// Hues from Brewer's qualitative schemes.
const QUALITATIVE: Colors = Colors {
    walls: [0xf6ead6, 0xd9c8b4, 0xaa9c98],
    flat_roof: 0xfbf7ee,
    crowns: [0xbfdc8e, 0x93c276, 0x66a068],
    line: 0x38322f,
    shadow: 0x3a3a58,
    structures: [0xbebada, 0xe5c494, 0xfb8072, 0xb3de69, 0x8dd3c7],
    water: 0xb9dcec,
    green: 0xcde6b4,
    earth: 0xeedcb0,
    paving: 0xf8f6f0,
    street: 0xfdf3c0,
    ..WARM
};

/// Hues from Okabe and Ito's palette.
const COLORBLIND: Colors = Colors {
    roofs: [0xe9b04d, 0xcf9230, 0x9d6c22],
    landmark_roofs: [0x5a9bc9, 0x3d7fb0, 0x2a5f88],
    crowns: [0x8fd0b8, 0x55b395, 0x2b8c70],
    structures: [0xcc79a7, 0x0072b2, 0xd55e00, 0x009e73, 0xece8a8],
    water: 0x9fd0f0,
    green: 0xcfe9d2,
    ..QUALITATIVE
};

const BLUEPRINT: Colors = Colors {
    walls: [0x1f4a80, 0x173c6c, 0x102e57],
    flat_roof: 0x24548e,
    roofs: [0x2a5d99, 0x1f4a80, 0x173c6c],
    landmark_roofs: [0x3f7cb8, 0x2f659f, 0x224e84],
    crowns: [0x205587, 0x1a4876, 0x153b66],
    line: 0xc6defa,
    window: 0x6a98cf,
    shadow: 0x6f9fd6,
    structures: [0x2f659f, 0x173c6c, 0x3f7cb8, 0x205587, 0x24548e],
    water: 0x0b2142,
    green: 0x17456f,
    earth: 0x173b69,
    paving: 0x183d6b,
    street: 0x24548e,
};

impl Colors {
    pub fn of(options: &BuildingOptions) -> &'static Self {
        match options.palette() {
            _ if options.style == BuildingStyle::Blueprint => &BLUEPRINT,
            Palette::Warm => &WARM,
            Palette::Brick => &BRICK,
            Palette::Slate => &SLATE,
            Palette::Ink => &INK,
            Palette::Natural => &NATURAL,
            Palette::Qualitative => &QUALITATIVE,
            Palette::Colorblind => &COLORBLIND,
        }
    }

    /// The inks of waterlines, of signatures and of strokes on the terrain.
    pub(super) fn ground_inks(&self) -> [Vec4; 3] {
        let line = linear(self.line);
        let deepened = |color: Vec4, share| (color * color * color).lerp(line, share);
        [
            deepened(linear(self.water), 0.4),
            linear(self.crowns[2]).lerp(line, 0.55),
            linear(self.roofs[2]).lerp(line, 0.7),
        ]
    }

    /// From the valleys to the summits, as washes over the ground.
    pub(super) fn height_tints(&self, ground: Vec4, strength: f32) -> [Vec4; 4] {
        let [green, earth, rock] = [self.green, self.earth, self.walls[1]].map(linear);
        let washes = [
            (green.lerp(linear(self.crowns[1]), 0.2), 0.95),
            (green.lerp(earth, 0.3), 0.9),
            (earth.lerp(rock, 0.3), 0.7),
            (linear(self.flat_roof), 0.9),
        ];
        washes.map(|(color, share)| {
            ground.lerp(color * ground.w, share * strength * self.strength_on(ground))
        })
    }

    pub(super) fn plinth(&self) -> [Vec4; 2] {
        [self.walls[1], self.walls[2]].map(|wall| linear(wall).lerp(linear(self.earth), 0.25))
    }

    /// By `AreaKind as usize`. The lesser kinds are washes over the ground, so they suit any.
    pub(super) fn area_tints(scene: &Scene, ground: Vec4) -> [Vec4; AREA_KINDS] {
        use AreaKind::*;
        let mut tints = Self::of(&scene.buildings).own_area_tints(ground);
        let kinds = [&[Sea, Water][..], &[Park, Pitch, Farmland], &[Wood]];
        for (cover, kinds) in scene.covers().into_iter().zip(kinds) {
            let own = Self::of(&cover.buildings).own_area_tints(ground);
            for &kind in kinds {
                tints[kind as usize] =
                    if cover.shows(Part::Areas) { own[kind as usize] } else { ground };
            }
        }
        tints
    }

    fn own_area_tints(&self, ground: Vec4) -> [Vec4; AREA_KINDS] {
        let ground = ground + linear(self.paving) * (1.0 - ground.w);
        let wash = |color: u32, strength: f32| ground.lerp(linear(color), strength);
        let mut tints = [ground; AREA_KINDS];
        for (kind, tint) in [
            (AreaKind::Sea, linear(self.water)),
            (AreaKind::Water, linear(self.water)),
            (AreaKind::Wood, linear(self.green).lerp(linear(self.crowns[1]), 0.45)),
            (AreaKind::Park, linear(self.green)),
            (AreaKind::Pitch, linear(self.green).lerp(linear(self.earth), 0.45)),
            (AreaKind::Farmland, wash(self.earth, 0.45).lerp(linear(self.green), 0.25)),
            (AreaKind::Sand, wash(self.earth, 0.8)),
            (AreaKind::Residential, wash(self.earth, 0.16)),
            (AreaKind::Works, wash(self.walls[1], 0.2)),
            (AreaKind::Square, linear(self.paving)),
            (AreaKind::Street, linear(self.street)),
        ] {
            tints[kind as usize] = ground.lerp(tint, self.strength_on(ground));
        }
        tints
    }

    /// How much of the palette a ground can take. One far darker than the palette's own takes only
    /// a hint, so that light roads still stand out.
    pub(super) fn strength_on(&self, ground: Vec4) -> f32 {
        let paving = linear(self.paving);
        let share = (ground + paving * (1.0 - ground.w)).y / paving.y;
        (0.04 + 25.0 * share * share).min(1.0)
    }

    /// The same on a terrain. In place of alpha is how much of the height tints shows through.
    pub(super) fn draped_area_tints(scene: &Scene, ground: Vec4) -> [Vec4; AREA_KINDS] {
        let mut tints = Self::area_tints(scene, ground);
        for (kind, share) in [
            (AreaKind::Sea, 0.0),
            (AreaKind::Water, 0.0),
            (AreaKind::Wood, 0.25),
            (AreaKind::Park, 0.25),
            (AreaKind::Pitch, 0.0),
            (AreaKind::Farmland, 0.3),
            (AreaKind::Sand, 0.3),
            (AreaKind::Residential, 0.0),
            (AreaKind::Works, 0.0),
            (AreaKind::Square, 0.0),
            (AreaKind::Street, 0.0),
        ] {
            tints[kind as usize].w = share;
        }
        tints
    }
}

pub(super) fn linear(color: u32) -> Vec4 {
    Color::rgb(color).linear_premultiplied()
}

#[cfg(test)]
mod tests {
    use glam::{Mat3, Vec3};

    use super::*;
    use crate::Scene;

    #[test]
    fn colour_blind_readers_tell_the_classes_of_the_colorblind_scheme_apart() {
        // Machado, Oliveira and Fernandes's matrices for protanopia and deuteranopia, row by row.
        let visions = [
            [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
            [0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969],
        ];
        let mut scene = Scene::default();
        scene.set("buildings.palette", "colorblind").unwrap();
        let style = scene.road_style(false);
        let roads =
            style.classes[..5].iter().map(|class| class.stops[0].color.linear_premultiplied());
        for colors in [Vec::from_iter(roads), COLORBLIND.structures.map(linear).to_vec()] {
            for vision in visions.map(|rows| Mat3::from_cols_array(&rows).transpose()) {
                let seen =
                    |color: &Vec4| (vision * color.truncate()).max(Vec3::ZERO).powf(1.0 / 2.2);
                for (index, color) in colors.iter().enumerate() {
                    let least =
                        colors[..index].iter().map(|other| seen(other).distance(seen(color)));
                    assert!(least.fold(1.0, f32::min) > 0.18, "{color}");
                }
            }
        }
    }
}
