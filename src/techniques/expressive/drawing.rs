//! The ways in which the city can be drawn into a frame, each as a list of passes.

use std::sync::Arc;

use super::{City, Expressive, Passes, Share, Surfaces, Veil, culling, shading, sunlight};
use crate::error::Result;
use crate::gpu::{Gpu, Image, Program};
use crate::graph::{Bindings, ImageHandle};
use crate::scene::Scene;
use crate::techniques::Canvas;
use crate::techniques::transparency::Translucent;

impl Expressive {
    /// Draws a share of the buildings and trees over the canvas, and the shadows of all.
    pub(crate) fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        share: Share,
    ) -> Result<Surfaces> {
        puffin::profile_function!();
        self.warn(canvas);
        let mut passes = self.passes(canvas, scene, veil, share)?;
        let surfaces = passes.draw_surfaces();
        let sunlight = passes.draw_sunlight();
        passes.light_by(sunlight.as_ref());
        let shadows = passes.draw_shadows(&surfaces);
        passes.shade(&surfaces, shadows);
        passes.draw_strokes(&surfaces);
        Ok(surfaces)
    }

    pub(crate) fn warn(&self, canvas: &mut Canvas<'_>) {
        if let count @ 1.. = self.off_terrain {
            let warning = format!("buildings and trees beyond the terrain are not drawn: {count}");
            canvas.warnings.push(warning);
        }
    }

    /// The draws of all that is translucent and not hidden by what is solid.
    pub(crate) fn glass(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        solid: &Surfaces,
    ) -> Result<Vec<Translucent>> {
        Ok(self.passes(canvas, scene, veil, Share::Glass)?.glass(solid))
    }

    /// Draws the strokes of the nearest glass, and returns the nearest surfaces of any kind.
    pub(crate) fn draw_glass_strokes(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
    ) -> Result<Surfaces> {
        let nearest = self.find_surfaces(canvas, scene, veil)?;
        self.passes(canvas, scene, veil, Share::Glass)?.draw_strokes(&nearest);
        Ok(nearest)
    }

    /// The nearest surfaces, without drawing them.
    pub(crate) fn find_surfaces(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
    ) -> Result<Surfaces> {
        Ok(self.passes(canvas, scene, veil, Share::Nearest)?.draw_surfaces())
    }

    /// Darkens what lies just behind the nearest surfaces, if the scene asks for that.
    pub(crate) fn unsharp(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        nearest: &Surfaces,
    ) -> Result<()> {
        if scene.unsharp_strength() > 0.0 {
            self.passes(canvas, scene, veil, Share::Nearest)?.unsharp(nearest);
        }
        Ok(())
    }

    /// Fills a stencil image with how many faces lie behind one another at each pixel.
    pub(crate) fn count_faces(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        stencil: ImageHandle,
    ) -> Result<()> {
        self.passes(canvas, scene, &Veil::NONE, Share::Nearest)?.count_faces(stencil);
        Ok(())
    }

    /// Macros and bindings for `city.glsl`, with nothing veiled.
    pub(crate) fn plain(&self, canvas: &Canvas<'_>, scene: &Scene) -> (Program, Bindings) {
        let macros = (canvas.program(&[]).define("HIDER_PX", culling::HIDER_PX))
            .define("VEILED", false)
            .define("HIGHLIGHTS", !scene.buildings.highlight.is_empty())
            .define("SUNLIT", false)
            .define("SHARE", Share::Solid as u32);
        let bindings = (canvas.ground_bindings())
            .uniform("anchor", &self.fixed_point.anchor(canvas.camera.center_m))
            .uniform("city", &City::new(canvas, scene))
            .uniform("inks", &shading::Inks::new(canvas, scene))
            .fetch("vertices", &self.vertices.buffer)
            .fetch("triangles", &self.triangles.buffer)
            .fetch("faces", &self.faces.buffer)
            .fetch("edges", &self.edges.buffer)
            .fetch("trees", &self.trees.buffer)
            .fetch("boxes", &self.boxes.buffer)
            .fetch("features", &self.features)
            .fetch("paints", &self.paints.buffer)
            .fetch("owners", &self.owners)
            .fetch("creases", &self.creases)
            .fetch("footings", &self.footings)
            .fetch("stances", &self.stances);
        (Veil::NONE.define(macros), bindings)
    }

    fn stroke_textures(&mut self, gpu: &Gpu, scene: &Scene) -> Result<Option<Arc<Image>>> {
        let has_strokes = self.shows_buildings(scene)
            && scene.buildings.style.has_strokes()
            && scene.strokes.width_px > 0.0;
        has_strokes.then(|| self.stroke_textures.get(gpu, &scene.strokes.texture)).transpose()
    }

    pub(in crate::techniques) fn passes<'a>(
        &'a mut self,
        canvas: &'a mut Canvas<'_>,
        scene: &'a Scene,
        veil: &Veil,
        share: Share,
    ) -> Result<Passes<'a>> {
        let (mut macros, mut bindings) = self.plain(canvas, scene);
        let (options, samples) = (&scene.buildings, canvas.window.samples);
        if let Some(staging) = &self.staging {
            let defines = staging.macros.defines.iter();
            macros = defines.fold(macros, |macros, &(name, value)| macros.define(name, value));
            bindings = bindings.and(&staging.bindings);
        }
        let is_veiled = !veil.is_none()
            || self.staging.is_some()
            || options.opacity < 1.0
            || options.names_any();
        if is_veiled {
            let (objects, missing) = self.opacities.get(
                &(options.opacity, options.opacities.clone(), options.highlight.clone()),
                || {
                    let (records, missing) = self.objects.records(options, self.projection);
                    Ok((canvas.gpu.upload_buffer("buildings.opacities", &records)?, missing))
                },
            )?;
            let warning = |building| {
                format!("buildings.opacities or .highlight: there is no building {building}")
            };
            canvas.warnings.extend(missing.iter().map(warning));
            macros = veil.define(macros).define("VEILED", true).define("SHARE", share as u32);
            bindings =
                bindings.fetch("objects", objects).and(&veil.bindings(samples, self.objects.len()));
        }
        if options.style.has_textures() {
            bindings = bindings.and(&self.textures.bindings(canvas, scene)?);
        }
        Ok(Passes {
            stroke_textures: self.stroke_textures(canvas.gpu, scene)?,
            sunlight: sunlight::Sunlight::new(canvas),
            color: canvas.color,
            gives_way: !veil.is_none(),
            is_ghost: veil.is_ghost(),
            size_px: canvas.window.target_px(),
            samples,
            shows_buildings: self.shows_buildings(scene),
            shows_trees: self.shows_trees(scene),
            has_terrain: canvas.terrain.is_some(),
            is_veiled,
            graph: &mut canvas.graph,
            city: self,
            scene,
            bindings,
            macros,
        })
    }
}
