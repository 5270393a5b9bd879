//! The pipelines that have been made, and what becomes of them when shaders are edited.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::{Gpu, Library, Pipeline, PipelineDesc};
use crate::error::Result;

/// With the fingerprints of its shaders.
type Made = (Arc<Pipeline>, Vec<blake3::Hash>);

/// A frame has a few dozen, and each change of options may add some.
pub(super) const MOST_KEPT: usize = 512;

pub(super) struct Pipelines {
    folder: Option<PathBuf>,
    library: Arc<Library>,
    /// With the value of `uses` when each was last asked for.
    current: HashMap<PipelineDesc, (Made, u64)>,
    uses: u64,
    added: usize,
    /// From before the last reload. Each is used again if its text is unchanged or no longer compiles.
    earlier: HashMap<PipelineDesc, Made>,
    /// The last one that gave no error, for pipelines that are first needed while there is one.
    good: Option<Arc<Library>>,
    errors: BTreeSet<String>,
}

impl Pipelines {
    pub fn new(folder: Option<PathBuf>) -> Result<Mutex<Self>> {
        let library = Arc::new(Library::with_folder(folder.as_deref())?);
        let (current, earlier, errors) = Default::default();
        Ok(Mutex::new(Self {
            folder,
            library,
            current,
            uses: 0,
            added: 0,
            earlier,
            good: None,
            errors,
        }))
    }

    /// The one that was used longest ago makes room. A frame that is using it keeps it alive.
    fn add(&mut self, desc: PipelineDesc, made: Made) {
        if self.current.len() >= MOST_KEPT {
            let oldest = self.current.values().map(|(_, used)| *used).min();
            self.current.retain(|_, (_, used)| Some(*used) != oldest);
        }
        (self.uses, self.added) = (self.uses + 1, self.added + 1);
        self.current.insert(desc, (made, self.uses));
    }
}

fn fingerprints(desc: &PipelineDesc, library: &Library) -> Result<Vec<blake3::Hash>> {
    desc.program().shaders.iter().map(|shader| shader.fingerprint(library)).collect()
}

impl Gpu {
    fn pipelines(&self) -> std::sync::MutexGuard<'_, Pipelines> {
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes those that are new on all cores. One that fails is left for [`Self::pipeline`] to report.
    pub(crate) fn prepare_pipelines<'a>(&self, descs: impl Iterator<Item = &'a PipelineDesc>) {
        // The lock is not held meanwhile, since a waiting thread may take up work that needs it.
        let (new, library) = {
            let all = self.pipelines();
            let is_known = |desc| all.current.contains_key(desc) || all.earlier.contains_key(desc);
            (
                HashSet::<_>::from_iter(descs.filter(|&desc| !is_known(desc))),
                Arc::clone(&all.library),
            )
        };
        if new.len() < 2 {
            return;
        }
        puffin::profile_function!();
        let make = |desc: &PipelineDesc| {
            let pipeline = Arc::new(Pipeline::new(&self.device, &library, desc).ok()?);
            Some((desc.clone(), (pipeline, fingerprints(desc, &library).ok()?)))
        };
        let made: Vec<_> =
            Vec::from_iter(new).into_par_iter().with_max_len(1).filter_map(make).collect();
        let mut all = self.pipelines();
        if Arc::ptr_eq(&all.library, &library) {
            made.into_iter().for_each(|(desc, made)| all.add(desc, made));
        }
    }

    /// The pipeline for `desc`, compiled on first use.
    pub(crate) fn pipeline(&self, desc: &PipelineDesc) -> Result<Arc<Pipeline>> {
        let all = &mut *self.pipelines();
        if let Some(((pipeline, _), used)) = all.current.get_mut(desc) {
            all.uses += 1;
            *used = all.uses;
            return Ok(Arc::clone(pipeline));
        }
        let earlier = all.earlier.remove(desc);
        let make = |library: &Library| -> Result<Made> {
            let fingerprints = fingerprints(desc, library)?;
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
        let pipeline = Arc::clone(&made.0);
        all.add(desc.clone(), made);
        Ok(pipeline)
    }

    /// Reads the folder of shaders again. From now on one that does not compile is no failure: its last
    /// good version is used, and [`Self::shader_errors`] says so.
    pub(crate) fn reload_shaders(&self) -> Result<()> {
        let all = &mut *self.pipelines();
        let library = Arc::new(Library::with_folder(all.folder.as_deref())?);
        let old = std::mem::replace(&mut all.library, library);
        if std::mem::take(&mut all.errors).is_empty() {
            all.good = Some(old);
        }
        all.earlier.extend(all.current.drain().map(|(desc, (made, _))| (desc, made)));
        Ok(())
    }

    /// It grows when a frame has had to make any.
    pub(crate) fn count_pipelines(&self) -> usize {
        self.pipelines().added
    }

    /// Each starts with a file and a line.
    pub(crate) fn shader_errors(&self) -> Vec<String> {
        self.pipelines().errors.iter().cloned().collect()
    }
}
