//! From the papers' files to the parts that are measured, each checked before any is drawn.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::check;
use super::paper::{At, Case, DataSet, Experiment, Paper, lies_in};
use super::record::Listed;
use crate::Scene;
use crate::error::{Error, Result};
use crate::formats::{has_extension, shapefile};
use crate::measure::size::parse_size;
use crate::measure::sweep::Run;
use crate::scene::{Data, Shipped};

/// In the order of the report.
const BUILT_IN: [&str; 5] =
    ["distance-fields", "deferred-lines", "abstraction", "occlusion", "expressive"];
/// The fewest whose median survives one slow frame.
const QUICK_FRAMES: u32 = 3;

/// What the command line asks for.
#[derive(Default)]
pub(crate) struct Request {
    /// Built-in papers, files, and `PAPER:EXPERIMENT`. With none, all that are built in.
    pub papers: Vec<String>,
    pub quick: bool,
    pub frames: Option<u32>,
    /// Of the runs that state none.
    pub size: [u32; 2],
    /// Settings that go under the experiments' own.
    pub set: Vec<(String, String)>,
    /// For some data sets, the inputs that replace the stand-in.
    pub data: BTreeMap<String, Vec<PathBuf>>,
}

pub(crate) struct Plan {
    pub(super) papers: Vec<Paper>,
    pub parts: Vec<Part>,
    /// The papers' own files, and all that their scenes read.
    pub files: Vec<PathBuf>,
    _shipped: Shipped,
}

/// Runs that are drawn in turn. It is what a shard takes, and what survives an interruption.
pub(crate) struct Part {
    pub(super) listed: Listed,
    pub(super) experiment: Experiment,
    /// That of the paper's file.
    pub(super) folder: PathBuf,
    pub(super) frames: u32,
    pub(super) warmup: u32,
    pub(super) trials: Vec<Trial>,
}

pub(super) struct Trial {
    pub at: At,
    pub run: Run,
    /// All its cases in one.
    pub case: Case,
    /// Whether the user's data replaces the stand-in.
    pub is_substituted: bool,
    pub is_reduced: bool,
}

impl Plan {
    pub fn new(request: &Request) -> Result<Self> {
        let shipped = Shipped::unpack()?;
        let chosen = choose(&request.papers, &shipped)?;
        let data = chosen.iter().flat_map(|(_, paper)| &paper.data);
        let data: Vec<_> = data.map(|it| it.name.clone()).collect();
        for name in request.data.keys() {
            check::known("data set", name, &data)
                .map_err(|it| Error::usage(it).context("--data"))?;
        }
        let (mut parts, mut digests) = (Vec::new(), Digests::default());
        for (path, paper) in &chosen {
            let planner =
                Planner { request, paper, folder: path.parent().unwrap_or(Path::new("")) };
            for experiment in &paper.experiments {
                let blame =
                    |error: Error| error.context(format!("{}:{}", paper.name, experiment.name));
                parts.extend(planner.parts(experiment, &mut digests).map_err(blame)?);
            }
        }
        let names = parts.iter().map(|part| part.name().to_owned());
        check::distinct("part", names).map_err(Error::usage)?;
        let (paths, papers): (Vec<_>, _) = chosen.into_iter().unzip();
        let files = paths.into_iter().chain(digests.0.into_keys()).collect();
        Ok(Self { papers, parts, files, _shipped: shipped })
    }
}

impl Part {
    pub fn name(&self) -> &str {
        &self.listed.name
    }
}

/// The papers that are named, each once, with just the experiments that are.
fn choose(words: &[String], shipped: &Shipped) -> Result<Vec<(PathBuf, Paper)>> {
    let all = BUILT_IN.map(String::from);
    let mut chosen: Vec<(PathBuf, Vec<Option<&str>>)> = Vec::new();
    for word in if words.is_empty() { &all } else { words } {
        let is_file = |name: &str| has_extension(Path::new(name), "toml");
        let (name, experiment) = match word.rsplit_once(':') {
            Some((name, experiment)) if !is_file(word) => (name, Some(experiment)),
            _ => (word.as_str(), None),
        };
        let path = if is_file(name) {
            name.into()
        } else {
            check::known("paper", name, &all).map_err(Error::usage)?;
            shipped.path(&format!("papers/{name}.toml"))
        };
        match chosen.iter_mut().find(|it| it.0 == path) {
            Some((_, experiments)) => experiments.push(experiment),
            None => chosen.push((path, vec![experiment])),
        }
    }
    let load = |(path, wanted): (PathBuf, Vec<Option<&str>>)| {
        let mut paper = Paper::load(&path)?;
        let names: Vec<_> = paper.experiments.iter().map(|it| it.name.clone()).collect();
        for name in wanted.iter().flatten() {
            check::known("experiment", name, &names).map_err(Error::usage)?;
        }
        paper.experiments.retain(|it| wanted.contains(&None) || wanted.contains(&Some(&it.name)));
        let cases = paper
            .experiments
            .iter()
            .flat_map(|it| it.axes.iter().flat_map(|axis| &axis.cases).chain([&it.all]));
        let used: Vec<_> = cases.filter_map(|case| case.data.clone()).collect();
        paper.data.retain(|it| used.contains(&it.name));
        Ok((path, paper))
    };
    let chosen: Vec<_> = chosen.into_iter().map(load).collect::<Result<_>>()?;
    check::distinct("paper", chosen.iter().map(|it| it.1.name.clone())).map_err(Error::usage)?;
    Ok(chosen)
}

struct Planner<'a> {
    request: &'a Request,
    paper: &'a Paper,
    folder: &'a Path,
}

impl Planner<'_> {
    fn parts(&self, experiment: &Experiment, digests: &mut Digests) -> Result<Vec<Part>> {
        let (method, quick) = (&experiment.method, self.request.quick);
        let frames = if quick { method.frames.min(QUICK_FRAMES) } else { method.frames };
        let frames = self.request.frames.unwrap_or(frames);
        let places = experiment.combinations(experiment.axes.iter().map(|axis| &axis.name));
        let mut parts = Vec::new();
        for (within, number) in experiment.combinations(&method.apart).iter().zip(1..) {
            let places = places.iter().filter(|at| lies_in(at, within));
            let trials: Vec<_> =
                places.map(|at| self.trial(experiment, at)).collect::<Result<_>>()?;
            let mut work = vec![json!([method, experiment.quantities, frames, self.paper.data])];
            for Trial { at, run, case, .. } in &trials {
                let own = case.scene.as_deref().map(|name| self.path_of(name));
                let files = run.scene.files().into_iter().chain(own);
                let files =
                    files.flat_map(|path| shapefile::parts(&path).into_iter().chain([path]));
                let files = files.map(|path| digests.of(path));
                let files: Vec<_> = files.collect::<Result<_>>()?;
                let is_shown = experiment.pictures.as_ref().map(|grid| lies_in(at, &grid.within));
                work.push(json!([
                    at,
                    run.size,
                    case,
                    inputs_in_words(&run.scene),
                    files,
                    is_shown
                ]));
            }
            let listed = Listed {
                name: format!("{}-{}-{number}", self.paper.name, experiment.name),
                paper: self.paper.name.clone(),
                experiment: experiment.name.clone(),
                key: blake3::hash(json!(work).to_string().as_bytes()).to_string(),
            };
            let (experiment, folder) = (experiment.clone(), self.folder.to_owned());
            parts.push(Part {
                listed,
                experiment,
                folder,
                frames,
                warmup: (!quick).into(),
                trials,
            });
        }
        Ok(parts)
    }

    fn trial(&self, experiment: &Experiment, at: &At) -> Result<Trial> {
        let cases = experiment
            .axes
            .iter()
            .flat_map(|axis| axis.cases().into_iter().filter(|case| at[&axis.name] == case.label));
        let case = cases.fold(experiment.all.clone(), |under, over| Case {
            label: String::new(),
            scene: over.scene.or(under.scene),
            data: over.data.or(under.data),
            size: over.size.or(under.size),
            set: [under.set, over.set].concat(),
            image: over.image.or(under.image),
            bytes_per_px: over.bytes_per_px.or(under.bytes_per_px),
        });
        let inputs = case.data.as_ref().and_then(|name| self.request.data.get(name));
        let size = case.size.as_deref().map_or(Ok(self.request.size), parse_size)?;
        let scale = if self.request.quick { experiment.method.quick_scale } else { 1.0 };
        let size = size.map(|side| ((f64::from(side) * scale).round() as u32).max(1));
        let typed = experiment.axes.iter().map(|axis| (axis.name.clone(), at[&axis.name].clone()));
        let mut run = Run::labelled(Scene::default(), size, typed.collect());
        run.scene = self.scene(&case, inputs).map_err(|error| run.blame(error))?;
        run.settle()?;
        let is_substituted = inputs.is_some();
        let has_less_data = !is_substituted && !self.quick_set(&case).is_empty();
        let is_reduced = scale < 1.0 || has_less_data;
        Ok(Trial { at: at.clone(), run, case, is_substituted, is_reduced })
    }

    fn data(&self, case: &Case) -> Option<&DataSet> {
        self.paper.data.iter().find(|it| Some(&it.name) == case.data.as_ref())
    }

    fn quick_set(&self, case: &Case) -> &[String] {
        self.data(case).filter(|_| self.request.quick).map_or(&[], |data| &data.quick_set)
    }

    fn path_of(&self, name: &str) -> PathBuf {
        self.folder.join(name.replace('\\', "/"))
    }

    fn scene(&self, case: &Case, inputs: Option<&Vec<PathBuf>>) -> Result<Scene> {
        let path = case.scene.as_deref().map(|name| self.path_of(name));
        let mut scene = path.map_or(Ok(Scene::default()), Scene::load)?;
        for (key, text) in &self.request.set {
            scene.set(key, text).map_err(|error| error.context(format!("--set {key}={text}")))?;
        }
        let stand_in = self.data(case).map_or(&[][..], |data| &data.set);
        apply(&mut scene, &[stand_in, self.quick_set(case), &case.set].concat(), self.folder)?;
        if let Some((name, inputs)) = case.data.as_ref().zip(inputs) {
            let place = Scene::from_inputs(inputs)?;
            scene.move_to(&place).map_err(|error| error.context(format!("--data {name}")))?;
        }
        Ok(scene)
    }
}

/// The names of a scene's data, without their folders, which differ from machine to machine.
pub(super) fn inputs_in_words(scene: &Scene) -> String {
    let Data::Files(paths) = &scene.data else {
        return scene
            .get("data")
            .and_then(|it| Some(it[0].as_str()?.to_owned()))
            .unwrap_or_default();
    };
    let names = paths.iter().map(|it| it.file_name().unwrap_or_default().to_string_lossy());
    names.collect::<Vec<_>>().join(", ")
}

/// Sets each `KEY=VALUE`, with paths relative to a folder.
pub(super) fn apply(scene: &mut Scene, settings: &[String], folder: &Path) -> Result<()> {
    settings.iter().try_for_each(|setting| {
        let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
        scene.set_in(Some(folder), key, value).map_err(|error| Error::new(error).context(setting))
    })
}

/// The hashes of files' contents. A part is measured again when one of its files has changed.
#[derive(Default)]
pub(super) struct Digests(HashMap<PathBuf, String>);

impl Digests {
    pub fn of(&mut self, path: PathBuf) -> Result<String> {
        if let Some(known) = self.0.get(&path) {
            return Ok(known.clone());
        }
        let mut hasher = blake3::Hasher::new();
        let read = File::open(&path).and_then(|file| hasher.update_reader(file).map(drop));
        read.map_err(|cause| Error::in_file(&path, cause))?;
        Ok(self.0.entry(path).or_insert(hasher.finalize().to_string()).clone())
    }
}
