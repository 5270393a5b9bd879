//! Turns `--vary` into the list of runs, each checked before any is drawn.

use std::fmt::{self, Display};
use std::str::FromStr;

use serde_json::{Map, Value};

use super::size::parse_size;
use crate::error::{Error, Result};
use crate::scene::{AntialiasingMode, Scene, split_values};

/// Every run holds its own renderer for the whole benchmark.
pub(super) const MAX_RUNS: usize = 256;

/// The one key that belongs to the frame and not to the scene.
const SIZE_KEY: &str = "size";

/// One `--vary KEY=A,B,C`.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    key: String,
    values: Vec<String>,
}

impl FromStr for Variation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (key, values) = text.split_once('=').unwrap_or_default();
        let (key, values) = (key.trim().to_owned(), split_values(values));
        if key.is_empty() || values.is_empty() || values.iter().any(String::is_empty) {
            return Err(Error::usage("expected KEY=A,B,C, such as roads.variant=tuned,faithful"));
        }
        Ok(Self { key, values })
    }
}

impl Display for Variation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.key, self.values.join(","))
    }
}

/// One combination of the varied values.
#[derive(Clone)]
pub(crate) struct Run {
    pub scene: Scene,
    pub size: [u32; 2],
    /// The varied keys, with their values as the scene read them.
    pub options: Map<String, Value>,
    /// The varied keys, with their values as they were typed.
    pub typed: Vec<(String, String)>,
}

impl Run {
    /// A run that is known by words of the caller's, in place of keys and values.
    pub fn labelled(scene: Scene, size: [u32; 2], typed: Vec<(String, String)>) -> Self {
        let options = typed.iter().map(|(key, text)| (key.clone(), text.as_str().into())).collect();
        Self { scene, size, options, typed }
    }

    /// Checks its scene as a whole, and makes its picture the frame that is timed.
    pub fn settle(&mut self) -> Result<()> {
        let checked = self.scene.check().and_then(|()| self.scene.check_keyframes());
        if self.scene.antialiasing.mode == AntialiasingMode::Auto {
            self.scene.antialiasing.mode = AntialiasingMode::Fast;
        }
        checked.map_err(|error| self.blame(error))
    }

    /// `KEY=VALUE` for each varied key; empty when nothing is varied.
    pub fn label(&self) -> String {
        let pairs: Vec<_> = self.typed.iter().map(|(key, text)| format!("{key}={text}")).collect();
        pairs.join(" ")
    }

    /// Says which run of a sweep an error belongs to.
    pub fn blame(&self, error: Error) -> Error {
        if self.typed.is_empty() { error } else { error.context(self.label()) }
    }

    /// Whether the two ask for the same views of the same world.
    pub fn has_views_of(&self, other: &Self) -> bool {
        let start = |run: &Self| run.scene.at(0.0).ok().map(|still| still.camera);
        self.size == other.size
            && self.scene.has_world_of(&other.scene)
            && start(self) == start(other)
    }

    fn with(&self, key: &str, text: &str) -> Result<Self> {
        let mut run = self.clone();
        let value = if key == SIZE_KEY {
            run.size = parse_size(text)?;
            Some(format!("{}x{}", run.size[0], run.size[1]).into())
        } else {
            run.scene.set(key, text)?;
            run.scene.get(key)
        };
        run.options.insert(key.to_owned(), value.unwrap_or_else(|| text.into()));
        run.typed.push((key.to_owned(), text.to_owned()));
        Ok(run)
    }
}

/// Every combination of the variations, the last changing fastest. With none, one run.
pub(crate) fn expand(scene: Scene, size: [u32; 2], variations: &[Variation]) -> Result<Vec<Run>> {
    check_shape(variations)?;
    let mut runs = vec![Run::labelled(scene, size, Vec::new())];
    for Variation { key, values } in variations {
        let pairs = runs.iter().flat_map(|run| values.iter().map(move |text| (run, text)));
        runs = pairs
            .map(|(run, text)| {
                run.with(key, text).map_err(|error| error.context(format!("--vary {key}={text}")))
            })
            .collect::<Result<_>>()?;
    }
    runs.iter_mut().try_for_each(Run::settle)?;
    Ok(runs)
}

fn check_shape(variations: &[Variation]) -> Result<()> {
    let mut count = 1_usize;
    for (index, Variation { key, values }) in variations.iter().enumerate() {
        if variations[..index].iter().any(|earlier| earlier.key == *key) {
            return Err(Error::usage(format!("--vary names {key} twice; list its values once")));
        }
        count = count.saturating_mul(values.len());
    }
    if count > MAX_RUNS {
        return Err(Error::usage(format!("--vary makes {count} runs; the most is {MAX_RUNS}")));
    }
    Ok(())
}
