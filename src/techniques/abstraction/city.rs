//! The city in all its styles. The nearest surface of each pixel is found once; each style then
//! shades only the pixels where it has weight, and is blended in place.

use std::ops::{Deref, DerefMut};

use glam::{Vec2, Vec4};

use super::{Style, Transition, table};
use crate::error::Result;
use crate::gpu::{Format, ImageDesc, shader_struct};
use crate::graph::{Bindings, ImageHandle};
use crate::scene::{BuildingStyle, FeatureType, MOST_STYLES, Scene};
use crate::techniques::Canvas;
use crate::techniques::canvas::each_pixel;
use crate::techniques::expressive::{Expressive, Passes, Share, Surfaces, Veil};
use crate::techniques::transparency::{Translucent, Transparency};

/// How many pixels of a row one thread weighs, as in `weigh.comp`.
const RUN_PX: u32 = 8;

shader_struct! {
    /// See `validity.glsl`.
    struct Validity {
        range: Vec2,
    }
}

/// Draws as [`Expressive`] does, but in the styles of a transition if there is one.
pub(crate) struct StyledCity<'a> {
    pub(super) city: &'a mut Expressive,
    transition: Option<&'a Transition<'a>>,
    /// One for each technique of a combination.
    pub(super) a_buffers: std::slice::IterMut<'a, Transparency>,
    /// For `abstraction/weighed.glsl`, from the last drawing.
    weighed: Bindings,
    /// The sun's map of each style that has one, from the last drawing.
    sunlight: [Option<Bindings>; MOST_STYLES],
}

/// What the passes of one drawing share.
#[derive(Clone, Copy)]
pub(super) struct Drawing<'a> {
    pub transition: &'a Transition<'a>,
    pub veil: &'a Veil,
    pub share: Share,
}

impl<'a> StyledCity<'a> {
    /// Comes after the ground.
    pub fn new(
        canvas: &mut Canvas<'_>,
        city: &'a mut Expressive,
        transition: Option<&'a Transition<'a>>,
        a_buffers: &'a mut [Transparency],
    ) -> Self {
        city.staging = transition.map(|transition| transition.stage(canvas, city));
        let (weighed, sunlight) = Default::default();
        Self { city, transition, a_buffers: a_buffers.iter_mut(), weighed, sunlight }
    }

    /// Whether the transition leaves anything translucent.
    pub fn fades(&self) -> bool {
        self.city.staging.as_ref().is_some_and(|staging| staging.fades)
    }

    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        share: Share,
    ) -> Result<Surfaces> {
        let Some(transition) = self.transition else {
            return self.city.draw(canvas, scene, veil, share);
        };
        puffin::profile_function!();
        let drawing = Drawing { transition, veil, share };
        self.city.warn(canvas);
        let surfaces = self.weigh(canvas, drawing)?;
        for (index, style) in transition.styles_of(FeatureType::SHADED) {
            self.sunlight[index] = None;
            self.sunlight[index] = self.passes(canvas, drawing, index, style)?.draw_sunlight();
        }
        let is_faithful = scene.has_faithful_transition();
        if is_faithful {
            self.composite(canvas, drawing, &surfaces)?;
        }
        for (index, style) in transition.styles_of(FeatureType::SHADED) {
            let [shrinks, is_posed] = transition.deformations(self.city, index);
            let mut passes = self.passes(canvas, drawing, index, style)?;
            let shadows = passes.draw_shadows(&surfaces);
            passes.macros = (passes.macros.define("COMPOSITED", is_faithful))
                .define("SHRINKS", shrinks)
                .define("POSED", is_posed);
            passes.shade(&surfaces, shadows);
        }
        for (index, style) in transition.styles_of(FeatureType::SOLIDS) {
            self.passes(canvas, drawing, index, style)?.draw_strokes(&surfaces);
        }
        transition.leave(canvas);
        Ok(surfaces)
    }

    /// Finds the nearest surfaces, and the weight of each style at each pixel.
    fn weigh(&mut self, canvas: &mut Canvas<'_>, drawing: Drawing<'_>) -> Result<Surfaces> {
        let [width, height] = canvas.window.target_px();
        let mut passes = self.shared_passes(canvas, drawing)?;
        let surfaces = passes.draw_surfaces();
        let runs_desc = ImageDesc::new([width.div_ceil(RUN_PX), height], Format::R32Uint);
        let runs = passes.graph.image("abstraction.runs", runs_desc);
        let weights_desc = ImageDesc::new([width, height], Format::Rg32Uint);
        let weights = passes.graph.image("abstraction.weights", weights_desc);
        let bindings = surfaces.bindings().write("weights", weights).write("runs", runs);
        let program = passes.macros.with(&["abstraction/weigh.comp"]);
        (passes.graph.compute("abstraction.weigh", program).bind(&passes.bindings).bind(&bindings))
            .dispatch(each_pixel(runs_desc.size_px));
        self.weighed = Bindings::default().fetch("weights", weights).fetch("runs", runs);
        Ok(surfaces)
    }

    pub fn glass(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        solid: &Surfaces,
    ) -> Result<Vec<Translucent>> {
        let Some(transition) = self.transition else {
            return self.city.glass(canvas, scene, veil, solid);
        };
        let (drawing, mut draws) = (Drawing { transition, veil, share: Share::Glass }, Vec::new());
        for (index, style) in transition.styles_of(FeatureType::SHADED) {
            draws.extend(self.passes(canvas, drawing, index, style)?.glass(solid));
        }
        transition.leave(canvas);
        Ok(draws)
    }

    pub fn draw_glass_strokes(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        solid: Surfaces,
    ) -> Result<Surfaces> {
        let Some(transition) = self.transition else {
            return self.city.draw_glass_strokes(canvas, scene, veil);
        };
        let drawing = Drawing { transition, veil, share: Share::Glass };
        let nearest = if veil.is_none() {
            self.shared_passes(canvas, drawing)?.add_buildings(solid)
        } else {
            self.weigh(canvas, Drawing { share: Share::Nearest, ..drawing })?
        };
        for (index, style) in transition.styles_of(FeatureType::SOLIDS) {
            self.passes(canvas, drawing, index, style)?.draw_strokes(&nearest);
        }
        transition.leave(canvas);
        Ok(nearest)
    }

    pub fn unsharp(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        nearest: &Surfaces,
    ) -> Result<()> {
        let Some(transition) = self.transition else {
            return self.city.unsharp(canvas, scene, veil, nearest);
        };
        let mut strengths = [0.0; MOST_STYLES];
        for (index, style) in transition.styles_of(FeatureType::SHADED) {
            strengths[index] = style.scene.unsharp_strength();
        }
        if strengths != [0.0; MOST_STYLES] {
            let strengths = [0, 4].map(|first| Vec4::from_slice(&strengths[first..]));
            let bindings = self.weighed.clone().uniform_array("strengths", &strengths);
            let mut passes =
                self.shared_passes(canvas, Drawing { transition, veil, share: Share::Nearest })?;
            passes.bindings = bindings.and(&passes.bindings);
            passes.unsharp(nearest);
        }
        Ok(())
    }

    /// Replaces the picture by its interest (Figure 5).
    pub fn show_interest(&self, canvas: &mut Canvas<'_>, depths: ImageHandle) {
        let Some(Transition { interest, scene, .. }) = self.transition else { return };
        if scene.abstraction.show_interest {
            let program = canvas.program(&["fullscreen.vert", "abstraction/interest.frag"]);
            let bindings =
                canvas.ground_bindings().and(&interest.bindings()).fetch("depths", depths);
            (canvas.graph.raster("abstraction.interest", interest.define(program)).bind(&bindings))
                .target(crate::graph::Target::replace(canvas.color))
                .draw_fullscreen();
        }
    }

    /// For what all styles share.
    pub(super) fn shared_passes<'p>(
        &'p mut self,
        canvas: &'p mut Canvas<'_>,
        Drawing { transition, veil, share }: Drawing<'p>,
    ) -> Result<Passes<'p>> {
        transition.leave(canvas);
        // Only flat shading has no use for the ranks of parts.
        let mut scenes = transition.styles_of(FeatureType::SOLIDS).map(|(_, style)| &style.scene);
        let scene = scenes.find(|scene| scene.buildings.style != BuildingStyle::Flat);
        self.city.passes(canvas, scene.unwrap_or(&transition.styles[0].scene), veil, share)
    }

    /// For one style.
    pub(super) fn passes<'p>(
        &'p mut self,
        canvas: &'p mut Canvas<'_>,
        Drawing { transition, veil, share }: Drawing<'_>,
        index: usize,
        style: &'p Style,
    ) -> Result<Passes<'p>> {
        transition.enter(canvas, style);
        let mut passes = self.city.passes(canvas, &style.scene, veil, share)?;
        let range = table::hull(transition.scenario, FeatureType::SHADED, index);
        let validity = Validity { range: range.map(|end| end as f32).into() };
        passes.bindings = passes.bindings.and(&self.weighed).uniform("validity", &validity);
        passes.macros = passes.macros.define("STYLE_INDEX", index as u32);
        passes.light_by(self.sunlight[index].as_ref());
        Ok(passes)
    }
}

impl Deref for StyledCity<'_> {
    type Target = Expressive;

    fn deref(&self) -> &Expressive {
        self.city
    }
}

impl DerefMut for StyledCity<'_> {
    fn deref_mut(&mut self) -> &mut Expressive {
        self.city
    }
}
