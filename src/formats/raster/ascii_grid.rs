//! ESRI ASCII grids: a header of named numbers, then the heights from north to south.

use glam::{DAffine2, DVec2};

use super::sidecars::number;
use super::{File, Placement, Raster, Rasters, checked_size, height_or_void};
use crate::error::{Error, Result};
use crate::formats::text;
use crate::formats::warning::excerpt;

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

fn key(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase().replace("centre", "center");
    KEYS.into_iter().find(|key| *key == word || (*key, &*word) == ("nodata_value", "nodata"))
}

pub(super) fn starts(head: &[u8]) -> bool {
    let (encoding, mark) = text::marked_encoding(head).unwrap_or((encoding_rs::UTF_8, 0));
    let (start, _) = encoding.decode_without_bom_handling(&head[mark..head.len().min(256)]);
    start.split_whitespace().next().and_then(key).is_some()
}

pub(super) fn read(file: &File, rasters: &mut Rasters) -> Result<()> {
    let text = text::decode(file.path, file.bytes)?;
    let lines = text.trim_end_matches(['\x1a', '\0', '\n']).lines().zip(1..);
    let words = lines.flat_map(|(text, line)| text.split_whitespace().map(move |it| (it, line)));
    let mut words = words.peekable();
    let parse = |(word, line): (&str, usize)| {
        number(word).ok_or_else(|| {
            Error::at_line(file.path, line, format!("`{}` is not a number", excerpt(word)))
        })
    };

    let mut header = Vec::new();
    while let Some(name) = words.peek().and_then(|(word, _)| key(word)) {
        let value = words.nth(1).ok_or_else(|| file.error(format!("`{name}` has no value")))?;
        header.push((name, parse(value)?));
    }
    let find = |name: &str| header.iter().find(|(key, _)| *key == name).map(|(_, value)| *value);
    let need = |name: &str| {
        find(name).ok_or_else(|| match words.clone().next() {
            Some((word, line)) => {
                let cause = format!("the header ends at `{}`, with no `{name}`", excerpt(word));
                Error::at_line(file.path, line, cause)
            }
            None => file.error(format!("the header has no `{name}`")),
        })
    };
    let size = checked_size(need("ncols")? as u64, need("nrows")? as u64, 4);
    let size = size.map_err(|cause| file.error(cause))?;
    let cell = match (find("dx"), find("dy")) {
        (Some(x), Some(y)) => DVec2::new(x, y),
        _ => DVec2::splat(need("cellsize")?),
    };
    if !cell.cmpgt(DVec2::ZERO).all() {
        return Err(file.error("`cellsize` must be greater than 0"));
    }
    let first = |center: &str, corner: &str, cell: f64| {
        find(center).map_or_else(|| need(corner).map(|corner| corner + cell / 2.0), Ok)
    };
    let west = first("xllcenter", "xllcorner", cell.x)?;
    let north = first("yllcenter", "yllcorner", cell.y)? + f64::from(size.y - 1) * cell.y;
    let step = DVec2::new(cell.x, -cell.y);
    let crs_from_pixel = DAffine2::from_scale_angle_translation(step, 0.0, DVec2::new(west, north));

    let nodata = find("nodata_value");
    let height =
        |value| if Some(value) == nodata { f32::NAN } else { height_or_void(value as f32) };
    let samples: Vec<f32> = words.map(|word| parse(word).map(height)).collect::<Result<_>>()?;
    if samples.len() != size.element_product() as usize {
        return Err(file.error(format!(
            "the header promises {} × {} heights, but {} follow",
            size.x,
            size.y,
            samples.len()
        )));
    }
    let placement = Placement::of(file, None, crs_from_pixel, size)?;
    rasters.elevation.push(Raster { path: file.path.into(), size, placement, samples });
    Ok(())
}
