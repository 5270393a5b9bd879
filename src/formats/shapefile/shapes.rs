//! The records of a `.shp` file. Errors are causes.

use glam::DVec2;

use crate::formats::layer::Geometry;

const FILE_CODE: [u8; 4] = 9994_u32.to_be_bytes();
const HEADER_BYTES: usize = 100;
const RECORD_HEADER_BYTES: usize = 8;

pub(in crate::formats) fn is_shapefile(head: &[u8]) -> bool {
    head.starts_with(&FILE_CODE)
}

/// The content of each record, in the order of the table's rows.
///
/// An editor appends a shape that has grown and leaves the old one in place, so the index decides.
pub(super) fn records<'a>(shp: &'a [u8], shx: Option<&[u8]>) -> Result<Vec<&'a [u8]>, String> {
    let header = shp.get(..HEADER_BYTES).filter(|header| is_shapefile(header));
    let stated_bytes = header.and_then(|header| length_at(header, 24));
    let stated_bytes = stated_bytes.ok_or("this does not start with the header of a shapefile")?;
    let record_at = |offset: usize| {
        let content = length_at(shp, offset + 4)
            .and_then(|length| shp.get(offset + RECORD_HEADER_BYTES..)?.get(..length));
        content.ok_or_else(|| {
            format!("the file is cut short or damaged in the shape at byte {offset}")
        })
    };
    let is_whole = |shx: &&[u8]| is_shapefile(shx) && length_at(shx, 24) == Some(shx.len());
    if let Some(entries) = shx.filter(is_whole).and_then(|shx| shx.get(HEADER_BYTES..)) {
        let mut unclaimed_bytes = shp.len();
        let indexed = entries.as_chunks::<8>().0.iter().zip(1..).map(|(entry, number)| {
            let record = record_at(length_at(entry, 0).unwrap_or_default())?;
            let rest = unclaimed_bytes.checked_sub(record.len());
            unclaimed_bytes =
                rest.filter(|_| length_at(entry, 4) == Some(record.len())).ok_or_else(|| {
                    format!(
                        "the .shx does not match at shape {number}; the file can be read without it"
                    )
                })?;
            Ok(record)
        });
        return indexed.collect();
    }
    let (mut records, mut offset) = (Vec::new(), HEADER_BYTES);
    // A writer that was interrupted leaves the length of an empty file.
    let end = if stated_bytes <= HEADER_BYTES { shp.len() } else { stated_bytes };
    while offset < end {
        let record = record_at(offset)?;
        offset += RECORD_HEADER_BYTES + record.len();
        records.push(record);
    }
    Ok(records)
}

/// Heights and measures follow the points, and are not read.
pub(super) fn geometry(record: &[u8]) -> Result<Geometry, String> {
    let parts = || parts(record).ok_or("its counts of parts and points do not fit");
    let mut geometry = Geometry::default();
    match number_at(record, 0).unwrap_or(0) {
        0 => {}
        1 | 11 | 21 | 8 | 18 | 28 => geometry.has_points = true,
        3 | 13 | 23 => geometry.lines = parts()?,
        5 | 15 | 25 => geometry.polygons = vec![parts()?],
        31 => return Err("multipatches are not read".into()),
        other => return Err(format!("{other} is no type of shape")),
    }
    Ok(geometry)
}

fn parts(record: &[u8]) -> Option<Vec<Vec<DVec2>>> {
    // The counts follow the type and the bounding box.
    let (part_count, point_count) = (number_at(record, 36)?, number_at(record, 40)?);
    let (starts, rest) = record.get(44..)?.split_at_checked(part_count.checked_mul(4)?)?;
    let points = rest.as_chunks::<8>().0.as_chunks::<2>().0.get(..point_count)?;
    let part = |index: usize| {
        let start = number_at(starts, 4 * index)?;
        let end = number_at(starts, 4 * index + 4).unwrap_or(point_count);
        let points = points.get(start..end)?.iter();
        Some(points.map(|point| DVec2::from(point.map(f64::from_le_bytes))).collect())
    };
    (0..part_count).map(part).collect()
}

fn number_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

/// In bytes. Lengths and offsets are stored big-endian, as counts of 16-bit words.
fn length_at(bytes: &[u8], offset: usize) -> Option<usize> {
    (u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize).checked_mul(2)
}
