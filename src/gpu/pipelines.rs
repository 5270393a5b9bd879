//! The pipelines that have been made, and what becomes of them when shaders are edited.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Gpu, Library, Pipeline, PipelineDesc};
use crate::error::Result;

/// With the fingerprints of its shaders.
type Made = (Arc<Pipeline>, Vec<blake3::Hash>);

pub(super) struct Pipelines {
    folder: Option<PathBuf>,
    library: Library,
    current: HashMap<PipelineDesc, Made>,
    /// From before the last reload. Each is used again if its text is unchanged or no longer compiles.
    earlier: HashMap<PipelineDesc, Made>,
    /// The last one that gave no error, for pipelines that are first needed while there is one.
    good: Option<Library>,
    errors: BTreeSet<String>,
}

impl Pipelines {
    pub fn new(folder: Option<PathBuf>) -> Result<Mutex<Self>> {
        let library = Library::with_folder(folder.as_deref())?;
        let (current, earlier, errors) = Default::default();
        Ok(Mutex::new(Self { folder, library, current, earlier, good: None, errors }))
    }
}

impl Gpu {
    fn pipelines(&self) -> std::sync::MutexGuard<'_, Pipelines> {
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The pipeline for `desc`, compiled on first use.
    pub(crate) fn pipeline(&self, desc: &PipelineDesc) -> Result<Arc<Pipeline>> {
        let all = &mut *self.pipelines();
        if let Some((pipeline, _)) = all.current.get(desc) {
            return Ok(Arc::clone(pipeline));
        }
        let earlier = all.earlier.remove(desc);
        let make = |library: &Library| -> Result<Made> {
            let shaders = desc.program().shaders.iter();
            let fingerprints = shaders.map(|it| it.fingerprint(library)).collect::<Result<_>>()?;
            match earlier.as_ref().filter(|it| it.1 == fingerprints) {
                Some(unchanged) => Ok(unchanged.clone()),
                None => Ok((Arc::new(Pipeline::new(&self.device, library, desc)?), fingerprints)),
            }
        };
        let made = make(&all.library).or_else(|error| {
            let last_good = earlier.clone().or_else(|| make(all.good.as_ref()?).ok());
            all.errors.insert(error.to_string());
            last_good.ok_or(error)
        })?;
        Ok(Arc::clone(&all.current.entry(desc.clone()).or_insert(made).0))
    }

    /// Reads the folder of shaders again. From now on one that does not compile is no failure: its last
    /// good version is used, and [`Self::shader_errors`] says so.
    pub(crate) fn reload_shaders(&self) -> Result<()> {
        let all = &mut *self.pipelines();
        let library = Library::with_folder(all.folder.as_deref())?;
        let old = std::mem::replace(&mut all.library, library);
        if std::mem::take(&mut all.errors).is_empty() {
            all.good = Some(old);
        }
        all.earlier.extend(all.current.drain());
        Ok(())
    }

    /// It grows when a frame has had to make any.
    pub(crate) fn count_pipelines(&self) -> usize {
        self.pipelines().current.len()
    }

    /// Each starts with a file and a line.
    pub(crate) fn shader_errors(&self) -> Vec<String> {
        self.pipelines().errors.iter().cloned().collect()
    }
}
