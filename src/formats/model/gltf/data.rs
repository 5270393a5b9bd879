//! glTF's binary data: the GLB container, buffers and accessors.

use std::borrow::Cow;
use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use glam::DVec4;

use super::schema::{Accessor, Document, Resource};
use crate::error::{Error, Result};
use crate::formats::companion;
use crate::formats::model::draft::{Draft, Outcome};
use crate::formats::warning::excerpt;

/// For the buffer files together, and for the images in buffers. Many may name the same bytes.
const MAX_TOTAL_BYTES: u64 = 4 << 30;

/// The JSON of a file, and its binary chunk if it is a GLB.
pub(super) fn chunks(file: &[u8]) -> Outcome<(&[u8], &[u8])> {
    const CUT: &str = "the GLB is cut short or damaged";
    fn chunk(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let length = u32::from_le_bytes(*bytes.first_chunk()?);
        bytes.get(8..)?.split_at_checked(length as usize)
    }
    let Some(header) = file.strip_prefix(b"glTF") else { return Ok((file, &[])) };
    let version = u32::from_le_bytes(*header.first_chunk().ok_or(CUT)?);
    if version != 2 {
        return Err(format!("this is GLB version {version}; only version 2 is read"));
    }
    let (json, rest) = header.get(8..).and_then(chunk).ok_or(CUT)?;
    let binary = if rest.is_empty() { rest } else { chunk(rest).ok_or(CUT)?.0 };
    // Some writers pad with zeros instead of blanks.
    let length = json.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    Ok((&json[..length], binary))
}

/// The bytes in a `data:` URI, or `None` for any other.
pub(super) fn inline_bytes(uri: &str) -> Option<Outcome<Vec<u8>>> {
    let (_, digits) = uri.strip_prefix("data:")?.split_once(',').unwrap_or_default();
    let bytes = STANDARD_NO_PAD.decode(digits.trim_end_matches('='));
    Some(bytes.map_err(|_| "its data URI is not valid base64".into()))
}

pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &str) -> Outcome<&'a T> {
    items.get(index).ok_or_else(|| format!("there is no {what} {index}"))
}

pub(super) struct Data<'a> {
    document: &'a Document,
    buffers: Vec<Cow<'a, [u8]>>,
}

impl<'a> Data<'a> {
    pub fn load(document: &'a Document, binary: &'a [u8], draft: &mut Draft) -> Result<Self> {
        check_totals(document, draft)?;
        let load = |(index, buffer): (usize, &Resource)| {
            let refuse = |cause| Error::in_file(draft.path, format!("buffer {index}: {cause}"));
            let Some(uri) = &buffer.uri else {
                return Ok(Cow::Borrowed(if index == 0 { binary } else { &[] }));
            };
            if let Some(bytes) = inline_bytes(uri) {
                return bytes.map(Cow::Owned).map_err(refuse);
            }
            let hint = if uri.contains("://") { ", and nothing is fetched" } else { "" };
            let missing = || refuse(format!("{} is not beside the model{hint}", excerpt(uri)));
            let path = draft.files.find(uri).ok_or_else(missing)?;
            let bytes = companion::read(&path, MAX_TOTAL_BYTES);
            let bytes = bytes.map_err(|cause| Error::in_file(&path, cause))?;
            let mut views = document.buffer_views.iter().filter(|view| view.buffer == index);
            if views.any(|view| view.byte_offset.saturating_add(view.byte_length) > bytes.len()) {
                return Err(refuse(format!("{} is cut short", excerpt(uri))));
            }
            Ok(Cow::Owned(bytes))
        };
        let buffers = document.buffers.iter().enumerate().map(load).collect::<Result<_>>()?;
        Ok(Self { document, buffers })
    }

    pub fn view(&self, index: usize) -> Outcome<&[u8]> {
        let view = item(&self.document.buffer_views, index, "buffer view")?;
        let rest = item(&self.buffers, view.buffer, "buffer")?.get(view.byte_offset..);
        let bytes = rest.and_then(|rest| rest.get(..view.byte_length));
        bytes.ok_or_else(|| format!("buffer {} is cut short", view.buffer))
    }

    /// How many values an accessor has: none if it cannot be read. Without a buffer, any number.
    pub fn count(&self, index: usize) -> usize {
        let values = self.document.accessors.get(index).map(|it| self.values(it, it, it.count));
        values.and_then(Outcome::ok).map_or(0, |values| values.count)
    }

    /// How many values a sparse accessor replaces.
    pub fn change_count(&self, index: usize) -> usize {
        let sparse = self.document.accessors.get(index).and_then(|it| it.sparse.as_ref());
        sparse.map_or(0, |sparse| sparse.count)
    }

    pub fn accessor(&self, index: usize) -> Outcome<Values<'_>> {
        let accessor = item(&self.document.accessors, index, "accessor")?;
        let mut values = self.values(accessor, accessor, accessor.count)?;
        if let Some(sparse) = &accessor.sparse {
            if sparse.indices.buffer_view.is_none() {
                return Err(format!("the sparse accessor {index} has no indices"));
            }
            let indices = self.values(&sparse.indices, &sparse.indices, sparse.count)?;
            let changes = self.values(&sparse.values, accessor, sparse.count)?;
            for number in 0..sparse.count {
                values.changes.insert(indices.get(number)?.x as usize, changes.get(number)?);
            }
        }
        Ok(values)
    }

    /// `place` says where they are, and `form` what they are.
    fn values(&self, place: &Accessor, form: &Accessor, count: usize) -> Outcome<Values<'_>> {
        let width = match form.kind.as_str() {
            "SCALAR" | "" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            other => return Err(format!("an accessor has the type {other}")),
        };
        let (size, largest, number): (_, f64, fn(&[u8]) -> f64) = match form.component_type {
            5120 => (1, i8::MAX.into(), |it| it[0].cast_signed().into()),
            5121 => (1, u8::MAX.into(), |it| it[0].into()),
            5122 => (2, i16::MAX.into(), |it| i16::from_le_bytes([it[0], it[1]]).into()),
            5123 => (2, u16::MAX.into(), |it| u16::from_le_bytes([it[0], it[1]]).into()),
            5125 => (4, 1.0, |it| u32::from_le_bytes([it[0], it[1], it[2], it[3]]).into()),
            5126 => (4, 1.0, |it| f32::from_le_bytes([it[0], it[1], it[2], it[3]]).into()),
            other => return Err(format!("an accessor has the component type {other}")),
        };
        let (mut bytes, mut stride) = (None, width * size);
        if let Some(view) = place.buffer_view {
            let rest = self.view(view)?.get(place.byte_offset..).unwrap_or_default();
            stride = self.document.buffer_views[view].byte_stride.unwrap_or(0).max(stride);
            let end = |last: usize| last.saturating_mul(stride).saturating_add(width * size);
            if count.checked_sub(1).map_or(0, end) > rest.len() {
                return Err(format!("buffer view {view} is too short for {count} values"));
            }
            bytes = Some(rest);
        }
        let unit = if form.normalized { largest } else { 1.0 };
        Ok(Values { count, bytes, stride, width, size, number, unit, changes: HashMap::new() })
    }
}

fn check_totals(document: &Document, draft: &mut Draft) -> Result<()> {
    let path = draft.path;
    let uris = document.buffers.iter().filter_map(|it| it.uri.as_ref());
    let files =
        uris.filter(|uri| !uri.starts_with("data:")).filter_map(|uri| draft.files.find(uri));
    let buffers = files.filter_map(|file| Some(file.metadata().ok()?.len()));
    let views = document.images.iter().filter_map(|it| document.buffer_views.get(it.buffer_view?));
    let images = views.map(|view| view.byte_length as u64);
    for (what, bytes) in [
        ("buffers", buffers.fold(0, u64::saturating_add)),
        ("images", images.fold(0, u64::saturating_add)),
    ] {
        if bytes > MAX_TOTAL_BYTES {
            let cause =
                format!("its {what} take more than {} GiB; split it", MAX_TOTAL_BYTES >> 30);
            return Err(Error::in_file(path, cause));
        }
    }
    Ok(())
}

/// An accessor that is known to fit in its buffer. Primitives may share one, so none is copied.
pub(super) struct Values<'a> {
    pub count: usize,
    /// Without them, all values are zero.
    bytes: Option<&'a [u8]>,
    stride: usize,
    /// How many components a value has, and how many bytes a component.
    width: usize,
    size: usize,
    number: fn(&[u8]) -> f64,
    unit: f64,
    /// Those of a sparse accessor.
    changes: HashMap<usize, DVec4>,
}

impl Values<'_> {
    /// Components that the value lacks are zero.
    pub fn get(&self, index: usize) -> Outcome<DVec4> {
        if index >= self.count {
            return Err(format!("there is no vertex {index}"));
        }
        let mut value = DVec4::ZERO;
        if let Some(bytes) = self.bytes {
            let components = bytes[index * self.stride..].chunks(self.size).take(self.width);
            for (axis, component) in components.enumerate() {
                value[axis] = (self.number)(component) / self.unit;
            }
        }
        Ok(self.changes.get(&index).copied().unwrap_or(value))
    }
}
