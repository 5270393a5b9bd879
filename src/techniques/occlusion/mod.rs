//! Keeping routes visible, after "Occlusion Management Techniques for Transportation Networks".
//! Section numbers here and in the shaders are that paper's; `docs/occlusion.md` says where we
//! depart from it.
//!
//! Each technique is a way of drawing the city over the finished ground, so the plain city is drawn
//! from here too.

mod combination;
mod fence;
mod occluders;
mod outline;
mod profile;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Canvas;
use super::abstraction::{StyledCity, Transition};
use super::expressive::{Expressive, Region, RegionKind, Share, Surfaces, Veil};
use super::routes::{Pieces, field};
use super::transparency::Transparency;
use crate::error::Result;
use crate::graph::{Counter, Outcome};
use crate::scene::{OcclusionScope, OcclusionTechnique, Part, Scene};
use fence::Fences;

#[derive(Default)]
pub(crate) struct Occlusion {
    /// For the technique, and for the one that it is combined with.
    transparencies: [Transparency; 2],
    /// The same two, for the A-buffer of a faithful transition.
    a_buffers: [Transparency; 2],
    fences: Fences,
}

/// What the techniques of one frame share.
struct Drawing<'a, 'gpu> {
    canvas: &'a mut Canvas<'gpu>,
    scene: &'a Scene,
    city: StyledCity<'a>,
    pieces: &'a Arc<Pieces>,
    fences: &'a mut Fences,
}

impl Occlusion {
    /// Whether the scene's techniques add anything to the routes.
    pub fn has_hints(scene: &Scene) -> bool {
        scene.shows(Part::Routes)
            && !scene.routes.is_empty()
            && scene.occlusion.techniques().any(OcclusionTechnique::is_hint)
    }

    /// The longest side of a target that the scene's translucent fragments allow. Those include
    /// buildings that fade out in a transition.
    pub fn tile_px(scene: &Scene) -> u32 {
        let blends = |technique| {
            matches!(technique, OcclusionTechnique::Transparency | OcclusionTechnique::Fence)
        };
        if scene.has_faithful_transition() {
            Transparency::tile_px(&scene.transparency.for_a_buffer())
        } else if scene.buildings.are_any_translucent()
            || scene.abstraction.scenario.get().is_some()
            || scene.occlusion.techniques().any(blends)
        {
            Transparency::tile_px(&scene.transparency)
        } else {
            u32::MAX
        }
    }

    /// How far off the pixels are that one of the picture may depend on.
    pub fn reach_px(scene: &Scene) -> u32 {
        let options = &scene.occlusion;
        // The distance field has a border of its own, and needs the margin only to see hills in it.
        const FIELD_PX: u32 = 64;
        let of_technique = |technique| match technique {
            OcclusionTechnique::None | OcclusionTechnique::Flatten | OcclusionTechnique::Fence => 0,
            OcclusionTechnique::Outline => outline::reach_px(scene),
            _ => FIELD_PX.min(options.radius_px as u32),
        };
        let of_halos = if scene.unsharp_strength() > 0.0 { scene.unsharp.radius_px + 4 } else { 0 };
        let of_mask = options.combine_with.map_or(0, |_| 2 * options.combine_closing_px + 2);
        options.techniques().map(of_technique).fold(of_mask, u32::max).max(of_halos)
    }

    /// Forgets a frame that was built but may never have run.
    pub fn begin_frame(&mut self) {
        self.transparencies
            .iter_mut()
            .chain(&mut self.a_buffers)
            .for_each(Transparency::begin_frame);
    }

    /// Draws the city under the scene's techniques, and leaves its depths on the canvas.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        city: &mut Expressive,
        transition: Option<&Transition<'_>>,
        pieces: &Arc<Pieces>,
    ) -> Result<()> {
        let [first, second] = &mut self.transparencies;
        let ground = scene.occlusion.combine_with.map(|technique| {
            (technique, canvas.graph.copy_image("occlusion.second", canvas.color))
        });
        let city = StyledCity::new(canvas, city, transition, &mut self.a_buffers);
        let mut drawing = Drawing { canvas, scene, city, pieces, fences: &mut self.fences };
        let Surfaces { nearest, depths, .. } = drawing.draw(scene.occlusion.technique, first)?;
        if let Some((technique, ground)) = ground {
            let color = std::mem::replace(&mut drawing.canvas.color, ground);
            drawing.draw(technique, second)?;
            drawing.canvas.color = color;
            drawing.combine(ground)?;
        }
        drawing.city.show_interest(drawing.canvas, depths);
        (canvas.surfaces, canvas.depths) = (Some(nearest), Some(depths));
        Ok(())
    }

    /// Looks at a finished tile. False if it ran out of room and must be drawn again.
    pub fn accepts(
        &mut self,
        outcome: &Outcome<'_>,
        warnings: &mut Vec<String>,
        counters: &mut Vec<Counter>,
    ) -> bool {
        let all = self.transparencies.iter_mut().chain(&mut self.a_buffers);
        all.fold(true, |accepted, it| it.accepts(outcome, warnings, counters) & accepted)
    }
}

impl Drawing<'_, '_> {
    /// Returns the nearest surfaces that it drew.
    fn draw(
        &mut self,
        technique: OcclusionTechnique,
        transparency: &mut Transparency,
    ) -> Result<Surfaces> {
        use OcclusionTechnique as Technique;
        let (scene, technique) = (self.scene, self.possible(technique));
        let veil = self.veil(technique);
        let has_glass = match technique {
            Technique::Transparency => true,
            Technique::Overlay => false,
            Technique::Flatten => scene.buildings.are_any_translucent(),
            _ => scene.buildings.are_any_translucent() || self.city.fades(),
        };
        let blends_nearest =
            !has_glass && matches!(technique, Technique::Overlay | Technique::Flatten);
        let share = if blends_nearest { Share::Nearest } else { Share::Solid };
        let solid = self.city.draw(self.canvas, scene, &veil, share)?;

        let mut draws = Vec::new();
        if has_glass {
            draws = self.city.glass(self.canvas, scene, &veil, &solid)?;
        }
        if technique == Technique::Fence {
            draws.push(self.fence()?);
        }
        transparency.draw(self.canvas, &scene.transparency, solid.depths, &draws)?;
        let nearest = if has_glass {
            self.city.draw_glass_strokes(self.canvas, scene, &veil, solid)?
        } else {
            solid
        };

        self.city.unsharp(self.canvas, scene, &veil, &nearest)?;
        match (technique, veil.region) {
            (Technique::Ghosted, Some(cut)) => {
                let region = Some(Region { kind: RegionKind::Ghost, ..cut });
                self.city.draw(
                    self.canvas,
                    scene,
                    &Veil { region, ..self.fading(technique) },
                    Share::Nearest,
                )?;
            }
            (Technique::Outline, _) => self.draw_outlines(nearest.depths)?,
            _ => {}
        }
        Ok(nearest)
    }

    /// The technique, or none if it lacks the routes that it needs.
    fn possible(&mut self, technique: OcclusionTechnique) -> OcclusionTechnique {
        use OcclusionTechnique as Technique;
        let options = &self.scene.occlusion;
        let needs_routes = match technique {
            Technique::None => false,
            Technique::Flatten => options.flatten_adaptive,
            Technique::Overlay | Technique::Transparency => options.scope != OcclusionScope::Scene,
            _ => true,
        };
        let cause = if needs_routes && self.pieces.count() == 0 {
            "the scene has no `routes`"
        } else if technique.is_hint() && !self.scene.shows(Part::Routes) {
            "`show` lacks `routes`"
        } else {
            return technique;
        };
        let name = technique.name();
        self.canvas
            .warnings
            .push(format!("the occlusion technique `{name}` changes nothing, as {cause}"));
        Technique::None
    }

    /// Sections 3.2 to 3.4.
    fn veil(&mut self, technique: OcclusionTechnique) -> Veil {
        use OcclusionTechnique as Technique;
        let options = &self.scene.occlusion;
        match technique {
            Technique::None | Technique::Fence | Technique::Outline => Veil::NONE,
            Technique::Flatten => Veil {
                opacity: options.flatten_footprints.into(),
                flattens: true,
                occluders: options.flatten_adaptive.then(|| self.find_occluders()),
                ..Veil::NONE
            },
            Technique::Overlay | Technique::Transparency => Veil {
                occluders: (options.scope == OcclusionScope::Object).then(|| self.find_occluders()),
                region: (options.scope == OcclusionScope::Pixel)
                    .then(|| self.region(RegionKind::Near)),
                ..self.fading(technique)
            },
            Technique::Ghosted | Technique::CutAway => {
                Veil { opacity: 0.0, region: Some(self.region(RegionKind::Cut)), ..Veil::NONE }
            }
        }
    }

    fn fading(&self, technique: OcclusionTechnique) -> Veil {
        let options = &self.scene.occlusion;
        let (opacity, edges) =
            if technique == OcclusionTechnique::Transparency { (0.05, 0.2) } else { (0.2, 0.4) };
        Veil {
            opacity: options.opacity.unwrap_or(opacity),
            edges: options.edges.unwrap_or(edges),
            ..Veil::NONE
        }
    }

    fn region(&mut self, kind: RegionKind) -> Region {
        let (radius_px, softness) = (self.scene.occlusion.radius_px, self.scene.occlusion.softness);
        let field = field::draw(self.canvas, self.pieces, radius_px + Region::MARGIN_PX);
        Region { kind, field, radius_px, softness }
    }
}
