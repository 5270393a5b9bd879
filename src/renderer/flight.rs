//! What a camera path needs of the renderer: a view that is fitted once.

use crate::error::Result;
use crate::{Renderer, Scene};

impl Renderer {
    /// The scene with what it leaves open about the camera filled in, as fitted at time 0 to an
    /// image of `size_px`. Its [stills](Scene::at) then differ only by what the keyframes say.
    /// A scene without keyframes comes back as it is.
    ///
    /// # Errors
    /// As [`Scene::at`], or when the size cannot be drawn.
    pub fn fix_camera(&self, scene: &Scene, size_px: [u32; 2]) -> Result<Scene> {
        let mut fixed = scene.clone();
        if scene.duration_s().is_some() {
            let (fitted, camera) = (self.camera(&scene.at(0.0)?, size_px)?, &mut fixed.camera);
            camera.center.get_or_insert(fitted.center.into());
            camera.distance.get_or_insert(fitted.distance);
            camera.bearing.get_or_insert(fitted.bearing);
            camera.pitch.get_or_insert(fitted.pitch);
        }
        Ok(fixed)
    }
}
