//! Reports that are read back from their files.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::report::FORMAT;
use super::shard::Share;
use super::statistics::Distribution;
use crate::error::{Error, Result};
use crate::formats::text;

/// Times can be compared only between reports that agree in these, which are JSON pointers.
pub(super) const MACHINE: [&str; 5] =
    ["/device/name", "/device/driver", "/build", "/validation", "/masked"];
/// What was drawn, apart from what was varied.
pub(super) const WORK: [&str; 3] = ["/inputs", "/set", "/path"];

pub(crate) struct Saved {
    pub(super) path: PathBuf,
    /// All of it, also what this version does not know.
    pub(super) json: Value,
    pub(super) outline: Outline,
}

#[derive(Deserialize)]
pub(super) struct Outline {
    pub reference: usize,
    pub shard: Option<Share>,
    pub runs: Vec<SavedRun>,
}

#[derive(Deserialize)]
pub(super) struct SavedRun {
    pub options: Map<String, Value>,
    pub size: [u32; 2],
    pub frames: usize,
    pub frame_ms: Option<Distribution>,
}

impl Saved {
    pub fn read(path: &Path) -> Result<Self> {
        let (json, outline) = read_json(path, "this is no report of `bench`")?;
        Ok(Self { path: path.to_owned(), json, outline })
    }

    pub(super) fn difference(&self, other: &Value, pointers: &[&str]) -> Option<String> {
        difference(&self.json, other, pointers)
    }
}

/// For the page and the report in a folder that is not ours. `refusal` says whose they are not.
pub(super) fn refuse_existing(files: [PathBuf; 2], refusal: &str) -> Result<()> {
    match files.iter().find(|path| path.exists()) {
        Some(path) => Err(Error::usage(format!(
            "{}: {refusal}, so it is not overwritten; choose another folder with -o",
            path.display()
        ))),
        None => Ok(()),
    }
}

/// A file of ours, both whole and as a `T`. `refusal` starts the message if it is something else.
pub(super) fn read_json<T: DeserializeOwned>(path: &Path, refusal: &str) -> Result<(Value, T)> {
    let bytes = std::fs::read(path).map_err(|cause| Error::in_file(path, cause))?;
    let text = text::decode(path, &bytes)?;
    let wrong = |cause| Error::in_file(path, format!("{refusal}: {cause}"));
    let json: Value = serde_json::from_str(&text).map_err(wrong)?;
    if let Some(format) = json["format"].as_u64().filter(|&it| it > u64::from(FORMAT)) {
        return Err(Error::in_file(path, format!("format {format} needs a newer Veduta")));
    }
    Ok((json, serde_json::from_str(&text).map_err(wrong)?))
}

/// In words, the first of `pointers` at which two reports differ.
pub(super) fn difference(own: &Value, other: &Value, pointers: &[&str]) -> Option<String> {
    pointers.iter().find_map(|pointer| {
        let [own, other] = [own, other].map(|it| it.pointer(pointer).unwrap_or(&Value::Null));
        let key = pointer[1..].replace('/', ".");
        (own != other).then(|| match *pointer {
            "/path" => "its frames show other moments".to_owned(),
            _ => format!("its `{key}` is {own}, not {other}"),
        })
    })
}
