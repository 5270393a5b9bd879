//! How the city is lowered, faded or cut while it is drawn; see `veil.glsl`.

use crate::gpu::{Program, shader_struct};
use crate::graph::{Bindings, BufferHandle};

/// What gives way, and how. Buildings' own opacities apply besides.
#[derive(Clone)]
pub(crate) struct Veil {
    /// Of the faces of what has given way.
    pub opacity: f32,
    /// How much of their strength its lines keep beyond that.
    pub edges: f32,
    /// Whether it sinks to the ground before it fades.
    pub flattens: bool,
    /// How far each object gives way, as the bits of a float. Without it, all do fully.
    pub occluders: Option<BufferHandle<u32>>,
    /// Where on screen. Without it, everywhere.
    pub region: Option<Region>,
}

/// The surroundings of the routes on screen.
#[derive(Clone)]
pub(crate) struct Region {
    pub kind: RegionKind,
    /// For `routes/field.glsl`.
    pub field: Bindings,
    pub radius_px: f32,
    pub softness: f32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RegionKind {
    /// At any depth, with a soft rim.
    Near = 1,
    /// In front of the route, with a hard rim.
    Cut,
    /// What `Cut` takes away is all that is drawn, and fades in towards the rim.
    Ghost,
}

/// Which fragments a drawing of the city takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Share {
    /// The nearest of each pixel, blended over the canvas by its opacity.
    Nearest,
    /// Those that are opaque.
    Solid,
    /// Those that are not.
    Glass,
}

shader_struct! {
    struct Uniform {
        opacity: f32,
        edges: f32,
        radius_px: f32,
        falloff_px: f32,
        first_tree: u32,
    }
}

impl Region {
    /// How far past its radius the field is read, by a ghost's rim and by culling. As in `veil.glsl`.
    pub const MARGIN_PX: f32 = 32.0;
}

impl Veil {
    pub const NONE: Self =
        Self { opacity: 1.0, edges: 0.0, flattens: false, occluders: None, region: None };

    pub fn is_none(&self) -> bool {
        self.opacity == 1.0 && !self.flattens && self.region.is_none()
    }

    pub(super) fn is_ghost(&self) -> bool {
        self.region.as_ref().is_some_and(|region| region.kind == RegionKind::Ghost)
    }

    pub(super) fn define(&self, macros: Program) -> Program {
        (macros.define("FLATTENS", self.flattens))
            .define("BY_OBJECT", self.occluders.is_some())
            .define("REGION", self.region.as_ref().map_or(0, |region| region.kind as u32))
    }

    pub(super) fn bindings(&self, samples: u32, first_tree: u32) -> Bindings {
        let (mut bindings, mut radius_px, mut falloff_px) = (Bindings::default(), 0.0, 0.0);
        if let Some(region) = &self.region {
            (bindings, radius_px) = (region.field.clone(), region.radius_px * samples as f32);
            falloff_px = (region.softness * radius_px).max(1e-3);
        }
        if let Some(occluders) = self.occluders {
            bindings = bindings.fetch("occluders", occluders);
        }
        let Self { opacity, edges, .. } = *self;
        bindings.uniform("veil", &Uniform { opacity, edges, radius_px, falloff_px, first_tree })
    }
}
