//! Ground cover on a terrain. Each pixel looks up the kind at its point of the ground, so outlines
//! are as sharp as the data at any zoom, and follow any mesh.

mod index;
mod patch;
#[cfg(test)]
mod tests;

use glam::{DVec2, IVec2, UVec4, Vec2, Vec4};

use crate::error::Result;
use crate::gpu::{Gpu, TypedBuffer, shader_struct};
use crate::graph::Bindings;
use crate::scene::Scene;
use crate::techniques::Canvas;
use crate::techniques::palette::{AREA_KINDS, Colors};
use crate::world::{Area, AreaKind, Terrain};
use index::{Index, Layout};

shader_struct! {
    /// See `cover.glsl`.
    struct Cover {
        tints: [Vec4; AREA_KINDS],
        ground: Vec4,
        center: IVec2,
        center_rest: Vec2,
        last_place: IVec2,
        units_per_m: f32,
        cell_bits: u32,
        cells_a_row: u32,
        level_kinds: u32,
        _padding: [u32; 2],
    }
}

/// A terrain's ground cover on the GPU.
pub(super) struct DrapedCover {
    layout: Layout,
    cells: TypedBuffer<u32>,
    records: TypedBuffer<UVec4>,
}

impl DrapedCover {
    pub fn new(gpu: &Gpu, areas: &[Area], terrain: &Terrain) -> Result<Option<Self>> {
        if areas.is_empty() {
            return Ok(None);
        }
        let index = Index::new(areas, terrain.corners_m());
        Ok(Some(Self {
            layout: index.layout,
            cells: gpu.upload_buffer("terrain.cover.cells", &index.cells)?,
            records: gpu.upload_buffer("terrain.cover.records", &index.records)?,
        }))
    }

    /// For `cover.glsl`.
    pub fn bindings(&self, canvas: &Canvas<'_>, scene: &Scene) -> Bindings {
        let (layout, ground) = (&self.layout, canvas.setting.ground);
        let last_place = (layout.size() - 1).as_ivec2();
        let place = layout.place(canvas.camera.center_m);
        let center = place.floor().clamp(DVec2::ZERO, last_place.as_dvec2());
        let cover = Cover {
            tints: Colors::draped_area_tints(scene, ground),
            ground,
            center: center.as_ivec2(),
            center_rest: (place - center).as_vec2(),
            last_place,
            units_per_m: layout.fixed_point.unit_m.recip() as f32,
            cell_bits: layout.cell_bits,
            cells_a_row: layout.cell_count.x,
            level_kinds: 1 << AreaKind::Sea as u32 | 1 << AreaKind::Water as u32,
            _padding: [0; 2],
        };
        Bindings::default()
            .uniform("cover", &cover)
            .fetch("cover_cells", &self.cells)
            .fetch("cover_records", &self.records)
    }
}
