//! The page's grids of pictures.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::codecs::jpeg::JpegEncoder;
use image::{Rgb, RgbImage, imageops};
use rayon::prelude::*;

use super::super::findings::{Findings, number};
use super::super::folder::Folder;
use super::super::record::Outcome;
use crate::error::{Error, Result};
use crate::measure::page::escape;

/// The page holds copies of at most this side. Each links to its PNG file.
const SIDE_PX: u32 = 1280;
const JPEG_QUALITY: u8 = 85;

pub(super) fn grid(findings: &Findings, folder: &Folder) -> Result<String> {
    let Some(grid) = &findings.experiment.pictures else { return Ok(String::new()) };
    let caption = |run: &Outcome| {
        let mut at = run.at.clone();
        at.retain(|axis, _| !grid.within.contains_key(axis));
        findings.experiment.describe(&at)
    };
    let frames = findings.runs.iter().filter_map(|run| {
        let time = run.figures.get("gpu_ms").map(|it| format!("{} ms", number(it.value)));
        Some((run.picture.as_ref()?, caption(run), time))
    });
    let maps = findings.runs.iter().filter_map(|run| {
        let share = run.figures.get("saliency").map(|it| number(it.value));
        let share = share.map(|it| format!("{it}% inside"));
        Some((run.saliency_picture.as_ref()?, caption(run), share))
    });
    let figures = frames.chain(maps).collect::<Vec<_>>().into_par_iter();
    let figures = figures.map(|(name, caption, figure)| {
        Ok(format!(
            "<figure><a href=\"pictures/{}\"><img alt=\"{caption}\" \
             src=\"data:image/jpeg;base64,{}\"></a>\
             <figcaption><span>{caption}</span><span>{}</span></figcaption></figure>\n",
            escape(name),
            BASE64_STANDARD.encode(preview(&folder.picture(name))?),
            figure.unwrap_or_default(),
            caption = escape(&caption),
        ))
    });
    let figures = figures.collect::<Result<String>>()?;
    Ok(format!("<div class=\"grid\" style=\"--columns: {}\">{figures}</div>", grid.columns))
}

fn preview(path: &Path) -> Result<Vec<u8>> {
    let picture = image::open(path).map_err(|cause| Error::in_file(path, cause))?.into_rgba8();
    let (width, height) = picture.dimensions();
    let mut over_white = RgbImage::from_fn(width, height, |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u32::from);
        Rgb([red, green, blue].map(|value| (255 - (255 - value) * alpha / 255) as u8))
    });
    if width.max(height) > SIDE_PX {
        let [width, height] = [width, height].map(|it| (it * SIDE_PX / width.max(height)).max(1));
        over_white = imageops::resize(&over_white, width, height, imageops::Triangle);
    }
    let mut jpeg = Vec::new();
    let encoded = JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY).encode_image(&over_white);
    encoded.map_err(|cause| Error::in_file(path, cause)).map(|()| jpeg)
}
