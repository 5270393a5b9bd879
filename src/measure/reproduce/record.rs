//! What is kept on disk while experiments are measured, and read again for the report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::paper::{At, Paper};
use super::quantity::Figure;

/// All that a report is to hold.
#[derive(Deserialize, Serialize)]
pub(super) struct Contents {
    pub format: u32,
    pub papers: Vec<Paper>,
    pub parts: Vec<Listed>,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub(super) struct Listed {
    pub name: String,
    pub paper: String,
    pub experiment: String,
    /// A hash of what is drawn, and how.
    pub key: String,
}

/// What all parts of one report share.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Conditions {
    pub version: String,
    pub build: String,
    /// As in `devices --json`.
    pub device: Value,
    #[serde(default)]
    pub processor: String,
    pub validation: bool,
    pub masked: Vec<String>,
    pub quick: bool,
    /// Each `KEY=VALUE` of `--set`.
    pub set: Vec<String>,
}

/// A measured part.
#[derive(Deserialize, Serialize)]
pub(crate) struct Record {
    pub(super) format: u32,
    #[serde(flatten)]
    pub(super) conditions: Conditions,
    pub(super) key: String,
    /// A hash of the program that measured it, and of its shaders.
    pub(super) program: String,
    pub(super) command: String,
    pub(super) runs: Vec<Outcome>,
}

#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Outcome {
    pub at: At,
    pub size: [u32; 2],
    /// Whether a quick run made its frame or its data smaller.
    pub is_reduced: bool,
    pub data: DataUsed,
    pub unsupported: Option<String>,
    pub warnings: Vec<String>,
    /// By the quantities' names.
    pub figures: BTreeMap<String, Figure>,
    /// Files among the pictures.
    pub picture: Option<String>,
    pub saliency_picture: Option<String>,
    /// The run as `bench` reports it.
    pub bench: Value,
}

#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
pub(super) struct DataUsed {
    /// The paper's data set that it stands for.
    pub name: Option<String>,
    pub is_stand_in: bool,
    pub inputs: String,
    /// Its counts, in words.
    pub holds: String,
    pub credits: Vec<String>,
}

impl Outcome {
    pub fn pictures(&self) -> impl Iterator<Item = &String> {
        self.picture.iter().chain(&self.saliency_picture)
    }
}

impl Conditions {
    pub(super) fn device(&self, key: &str) -> &str {
        self.device[key].as_str().unwrap_or_default()
    }
}
