//! ESRI ASCII grids: a header of named numbers, then the heights from north to south.

use glam::{DAffine2, DVec2, UVec2};

use super::{File, Placement, Raster, Rasters, height_or_void, size};
use crate::error::{Error, Result};
use crate::formats::text::{self, number};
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
    text::start(&head[..head.len().min(256)]).split_whitespace().next().and_then(key).is_some()
}

pub(super) fn read(file: &File, rasters: &mut Rasters) -> Result<()> {
    let text = text::lenient(file.bytes);
    let lines = text.lines().zip(1..);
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
    let count = |name: &str| match need(name)? {
        count if count >= 0.0 && count.fract() == 0.0 => Ok(count as u64),
        other => Err(file.error(format!("`{name}` must be a whole number, not {other}"))),
    };
    let size = size::checked(count("ncols")?, count("nrows")?, 4);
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
    // With a comma anywhere, `1,203` may be a height of 1203 m or of 1.203 m.
    if text.contains(',')
        && let Some((comma, line)) = words.clone().find(|(word, _)| word.contains(','))
        && let Some(point) = text.split_whitespace().find(|word| word.contains('.'))
    {
        let [comma, point] = [comma, point].map(excerpt);
        let cause = format!(
            "`{comma}` has a comma, but `{point}` has a decimal point; write heights with blanks \
             between them and no thousands separator"
        );
        return Err(Error::at_line(file.path, line, cause));
    }
    let promised = size.element_product() as usize;
    let samples = words.by_ref().take(promised).map(|word| parse(word).map(height));
    let mut samples: Vec<f32> = samples.collect::<Result<_>>()?;
    let found = samples.len() + words.count();
    if found != promised {
        let UVec2 { x, y } = size;
        return Err(
            file.error(format!("the header promises {x} × {y} heights, but {found} follow"))
        );
    }
    let placement = Placement::of(file, None, crs_from_pixel, size)?;
    if let Some(unit_m) = placement.crs.stated_height_unit_m() {
        samples.iter_mut().for_each(|height| *height *= unit_m as f32);
    }
    rasters.elevation.push(Raster { path: file.path.into(), size, placement, samples });
    Ok(())
}
