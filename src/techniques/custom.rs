//! A pass of the user's own.

use std::sync::Arc;

use glam::Vec4;

use super::Canvas;
use crate::gpu::{Sampler, Shader};
use crate::graph::Target;

/// A fragment shader that runs over the whole image, after the map and before the credit.
///
/// Its output is blended over the frame, as premultiplied linear colour. It may declare
/// `uniform sampler2D frame` for the picture so far, `uniform Parameters { vec4 at[4]; } parameters`
/// for its parameters, and `#include "view.glsl"` for the camera, with `level_ground_at` for the
/// plane through its centre. It is timed like any other pass.
/// In an image that is drawn in tiles it runs on each, and sees 32 pixels past the tile's edge.
#[derive(Clone, Debug)]
pub struct CustomPass {
    name: String,
    shader: Shader,
    parameters: [Vec4; 4],
}

impl CustomPass {
    /// Errors in `glsl` are reported when a frame is drawn, as lines of `<name>.frag`.
    pub fn new(name: &str, glsl: &str) -> Self {
        let shader =
            Shader::Text { name: Arc::from(format!("{name}.frag")), glsl: Arc::from(glsl) };
        Self { name: name.to_owned(), shader, parameters: [Vec4::ZERO; 4] }
    }

    /// Sets the values that the shader reads, which are otherwise zero.
    #[must_use]
    pub fn with_parameters(self, parameters: [[f32; 4]; 4]) -> Self {
        Self { parameters: parameters.map(Vec4::from_array), ..self }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>) {
        let frame = canvas.graph.copy_image(&format!("{}.frame", self.name), canvas.color);
        let mut program = canvas.program(&["fullscreen.vert"]);
        program.shaders.push(self.shader.clone());
        let bindings = canvas
            .bindings()
            .sample("frame", frame, Sampler::Linear)
            .uniform_array("parameters", &self.parameters);
        canvas
            .graph
            .raster(&self.name, program)
            .bind(&bindings)
            .target(Target::over(canvas.color))
            .draw_fullscreen();
    }
}
