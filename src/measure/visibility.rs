//! How much of the routes a picture shows, and how much else its occlusion technique changed.
//!
//! It is measured on pictures, so it is the same for every technique: a route shows in a pixel as far
//! as that pixel changes when the route's colour does.

use glam::{DVec2, DVec3};
use serde::Serialize;

use crate::error::Result;
use crate::renderer::Sighting;
use crate::scene::{AntialiasingMode, Color, OcclusionTechnique, Part};
use crate::srgb::linear_from_srgb;
use crate::{Picture, Renderer, Scene};

/// A route or a hint counts where it has this share of its full contrast, in linear light.
const LEAST_CONTRAST: f32 = 0.1;
/// A pixel is altered if a channel differs by more than this.
const SAME_STEPS: u8 = 2;
/// How far above an occluder's silhouette a hint is looked for.
const HINT_REACH_PX: u32 = 3;
/// Bounds the steps along one piece, which may pass close to the eye.
const MOST_STEPS: f64 = 8192.0;

/// Shares, from 0 to 1.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct RouteFigures {
    /// The length of the routes within the image, in pixels.
    pub length_px: f64,
    pub visible: f64,
    /// Not visible, but with a hint straight above it.
    pub hinted: f64,
    pub visible_or_hinted: f64,
    /// Of the pixels that the routes do not lie in.
    pub altered: f64,
}

/// Pictures with the routes black, and with each in one of red, green and blue.
struct Probe([Picture; 2]);

/// `picture` is the scene's still. `None` if no route is in view.
pub(crate) fn measure(
    renderer: &mut Renderer,
    scene: &Scene,
    picture: &Picture,
) -> Result<Option<RouteFigures>> {
    if scene.routes.is_empty() || !scene.shows(Part::Routes) {
        return Ok(None);
    }
    let size_px = [picture.width, picture.height];
    let mut sharp = scene.clone();
    sharp.antialiasing.mode = AntialiasingMode::None;
    sharp.show.retain(|part| ![Part::Credit, Part::Labels].contains(part));
    let sighting = renderer.sight(&sharp, size_px)?;
    let bare = Probe::draw(renderer, &without(&sharp, OcclusionTechnique::is_hint), size_px)?;
    let has_hints = scene.occlusion.techniques().any(OcclusionTechnique::is_hint);
    let hinted = has_hints.then(|| Probe::draw(renderer, &sharp, size_px)).transpose()?;

    let (mut length_px, mut visible_px, mut hinted_px) = (0.0, 0.0, 0.0);
    for &(route, ends_m) in &sighting.pieces_m {
        for (point_m, pixel, step_px) in steps(&sighting, ends_m) {
            let is_hint = |pixel| {
                let gain =
                    |hinted: &Probe| hinted.contrast(route, pixel) - bare.contrast(route, pixel);
                hinted.as_ref().is_some_and(|hinted| gain(hinted) >= LEAST_CONTRAST)
            };
            length_px += step_px;
            if bare.contrast(route, pixel) >= LEAST_CONTRAST {
                visible_px += step_px;
            } else if has_hints && emerging(&sighting, point_m).any(is_hint) {
                hinted_px += step_px;
            }
        }
    }
    if length_px == 0.0 {
        return Ok(None);
    }
    let (visible, hinted) = (visible_px / length_px, hinted_px / length_px);
    let altered = altered_share(renderer, scene, picture)?;
    Ok(Some(RouteFigures {
        length_px,
        visible,
        hinted,
        visible_or_hinted: visible + hinted,
        altered,
    }))
}

fn without(scene: &Scene, is_dropped: impl Fn(OcclusionTechnique) -> bool) -> Scene {
    let mut scene = scene.clone();
    let options = &mut scene.occlusion;
    for technique in [&mut options.technique].into_iter().chain(&mut options.combine_with) {
        if is_dropped(*technique) {
            *technique = OcclusionTechnique::None;
        }
    }
    scene
}

fn altered_share(renderer: &mut Renderer, scene: &Scene, picture: &Picture) -> Result<f64> {
    let mut plain = without(scene, |_| true);
    plain.occlusion.combine_with = None;
    let size_px = [picture.width, picture.height];
    let untreated = renderer.render(&plain, size_px)?.image;
    // The camera is pinned, as it may have been fitted to buildings that are now left out.
    let camera = renderer.camera(scene, size_px)?;
    (plain.camera.center, plain.camera.bearing) =
        (Some(camera.center.into()), Some(camera.bearing));
    (plain.camera.distance, plain.camera.pitch) = (Some(camera.distance), Some(camera.pitch));
    (plain.show, plain.background) = (vec![Part::Routes], Some(Color::TRANSPARENT));
    let routes = renderer.render(&plain, size_px)?.image;

    let [picture, untreated, routes] =
        [picture, &untreated, &routes].map(|it| it.rgba.as_chunks::<4>().0);
    let others = picture.iter().zip(untreated).zip(routes).filter(|(_, route)| route[3] == 0);
    let differs =
        |(a, b): (&[u8; 4], &[u8; 4])| a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > SAME_STEPS);
    let (count, altered) = others.fold((0u32, 0u32), |(count, altered), (pair, _)| {
        (count + 1, altered + u32::from(differs(pair)))
    });
    Ok(f64::from(altered) / f64::from(count.max(1)))
}

impl Probe {
    fn draw(renderer: &mut Renderer, scene: &Scene, size_px: [u32; 2]) -> Result<Self> {
        let mut draw = |level: u32| {
            let mut scene = scene.clone();
            for (index, route) in scene.routes.iter_mut().enumerate() {
                let mut color = Color::rgb(level << (16 - 8 * (index % 3)));
                color.0[3] = route.color.map_or(u8::MAX, |own| own.0[3]);
                route.color = Some(color);
            }
            renderer.render(&scene, size_px).map(|frame| frame.image)
        };
        Ok(Self([draw(0)?, draw(0xff)?]))
    }

    fn contrast(&self, route: usize, pixel: usize) -> f32 {
        let [dark, bright] =
            self.0.each_ref().map(|it| linear_from_srgb(it.rgba.as_chunks().0[pixel]));
        (bright * bright.w - dark * dark.w)[route % 3]
    }
}

fn px_of(sighting: &Sighting, point_m: DVec3) -> Option<DVec2> {
    let projected = sighting.camera.project(point_m);
    (projected.z > 1e-3).then(|| projected.truncate() / projected.z)
}

fn pixel_at(sighting: &Sighting, px: DVec2) -> Option<usize> {
    let size = sighting.camera.size();
    (px.cmpge(DVec2::ZERO).all() && px.cmplt(size).all())
        .then(|| px.y as usize * size.x as usize + px.x as usize)
}

/// Points about a pixel apart within the image, each with its pixel and the length that it stands for.
fn steps(sighting: &Sighting, [a_m, b_m]: [DVec3; 2]) -> impl Iterator<Item = (DVec3, usize, f64)> {
    let length_px = move |from: f64, to: f64| {
        Some(px_of(sighting, a_m.lerp(b_m, from))?.distance(px_of(sighting, a_m.lerp(b_m, to))?))
    };
    let count =
        length_px(0.0, 1.0).map_or(64.0, |length_px| length_px.ceil().clamp(1.0, MOST_STEPS));
    (0..count as u32).map(f64::from).filter_map(move |at| {
        let point_m = a_m.lerp(b_m, (at + 0.5) / count);
        let pixel = pixel_at(sighting, px_of(sighting, point_m)?)?;
        Some((point_m, pixel, length_px(at / count, (at + 1.0) / count)?))
    })
}

/// The pixels where the upright through a point first comes out from behind what hides it.
fn emerging(sighting: &Sighting, foot_m: DVec3) -> impl Iterator<Item = usize> {
    let camera = &sighting.camera;
    let depth_m = move |point_m: DVec3| camera.distance_m + camera.forward().dot(point_m);
    let m_per_px = move |point_m: DVec3| camera.center_m_per_px() * camera.project(point_m).z;
    // A step is at most a pixel on screen.
    let step = move |point_m: &DVec3| {
        Some(*point_m + DVec3::Z * m_per_px(*point_m) / camera.px_per_rise().max(0.1))
    };
    let upright =
        std::iter::successors(Some(foot_m), step).take_while(|point_m| point_m.z <= sighting.top_m);
    let pixels = upright
        .map_while(move |point_m| Some((point_m, pixel_at(sighting, px_of(sighting, point_m)?)?)));
    let is_hidden = move |&(point_m, pixel): &(DVec3, usize)| {
        f64::from(sighting.depths_m[pixel]) < depth_m(point_m)
    };
    let mut last = None;
    let open = pixels.skip_while(is_hidden).map(|(_, pixel)| pixel);
    open.filter(move |&pixel| last.replace(pixel) != Some(pixel)).take(HINT_REACH_PX as usize)
}
