//! `veduta render` on a scene with keyframes: its numbered frames.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::console;
use super::destinations::Destinations;
use super::drawing::Drawing;
use crate::Scene;
use crate::error::Result;
use crate::measure::shard::Shard;
use crate::progress::Progress;

/// `output` is the name that the frames' numbers go into.
pub(super) fn write(
    scene: &Scene,
    output: &Path,
    shard: Option<Shard>,
    drawing: &Drawing,
) -> Result<()> {
    let times_s = scene.frame_times_s()?;
    let file = |frame: usize| numbered(output, &format!("{frame:05}"));
    let is_wanted = |frame: &usize| shard.is_none_or(|shard| shard.has(*frame));
    let frames: Vec<_> = (0..times_s.len()).filter(is_wanted).collect();
    let mut destinations = Destinations::new(scene.files());
    for &frame in &frames {
        scene.at(times_s[frame])?;
        destinations.claim(&file(frame))?;
    }
    let profile = drawing.start_profile(&mut destinations)?;
    let (gpu, mut renderer) = profile.loading(|| drawing.open_renderer(scene))?;
    let scene = renderer.fix_camera(scene, drawing.size)?;

    let progress = Progress::start("Drawing frames", frames.len() as u64);
    let mut warned = HashSet::new();
    for &frame in &frames {
        let label = format!("frame {frame}");
        let draw = || renderer.render(&scene.at(times_s[frame])?, drawing.size);
        let drawn = profile.frame(&label, draw, |drawn| &drawn.timings);
        let drawn = drawn.map_err(|error| error.context(&label))?;
        for warning in drawn.warnings.iter().filter(|warning| warned.insert(wording(warning))) {
            console::warn(format_args!("{label}: {warning}"));
        }
        drawn.image.save(file(frame))?;
        progress.advance(1);
    }
    drop((progress, renderer));
    gpu.close()?;

    let (pattern, stale) = (numbered(output, "%05d"), file(times_s.len()));
    let (written, all, fps) = (frames.len(), times_s.len(), scene.path.fps);
    console::note(format_args!(
        "wrote {written} of {all} frames as {}, at {fps} a second",
        pattern.display()
    ));
    if stale.exists() {
        console::warn(format_args!(
            "{} is not of this path, but a video encoder would take it for the next frame",
            stale.display()
        ));
    }
    profile.save()
}

fn numbered(output: &Path, number: &str) -> PathBuf {
    let mut name = output.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}.png"));
    output.with_file_name(name)
}

/// A warning without its figures, which change along a path while it stays the same warning.
fn wording(warning: &str) -> String {
    warning.replace(|letter: char| letter.is_ascii_digit() || ".-".contains(letter), "")
}
