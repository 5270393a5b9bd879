//! The output folder, in which measured parts wait for the rest.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::check;
use super::measuring::{Bench, Measured};
use super::plan::{Part, Plan};
use super::record::{Conditions, Contents, Listed, Record};
use crate::error::{Error, Result};
use crate::measure::json::pretty_json;
use crate::measure::report::FORMAT;
use crate::measure::saved::{MACHINE, difference, read_json, refuse_existing};
use crate::output::write_atomically;

const CONTENTS: &str = "parts/contents.json";
const FOREIGN: &str = "this is no file of `reproduce`";

pub(crate) struct Folder(pub PathBuf);

/// Every part of a report, each with the folder that its pictures are in.
pub(crate) struct Gathered<'a> {
    pub(super) contents: Contents,
    pub(super) records: Vec<(Record, &'a Folder)>,
}

impl Folder {
    pub fn page(&self) -> PathBuf {
        self.0.join("index.html")
    }

    pub fn report(&self) -> PathBuf {
        self.0.join("report.json")
    }

    /// Refuses a folder whose page or report is something else, and would be overwritten.
    pub fn check_is_free(&self) -> Result<()> {
        let is_ours = self.0.join(CONTENTS).exists()
            || read::<serde_json::Value>(&self.report()).is_ok_and(|it| it["papers"].is_array());
        if is_ours { Ok(()) } else { refuse_existing([self.page(), self.report()], FOREIGN) }
    }

    pub(super) fn picture(&self, name: &str) -> PathBuf {
        self.0.join("pictures").join(name)
    }

    fn record(&self, listed: &Listed) -> PathBuf {
        self.0.join("parts").join(format!("{}.json", listed.name))
    }

    /// Whether an earlier command has measured this part, just as `bench` would.
    ///
    /// It is an error if that was on another device, or otherwise cannot be in the same report.
    pub fn has(&self, part: &Part, bench: &Bench) -> Result<bool> {
        let path = self.record(&part.listed);
        if !path.exists() {
            return Ok(false);
        }
        let advice = "choose another folder with -o, or replace its results with --fresh";
        let record: Record =
            read(&path).map_err(|error| Error::new(format!("{error}; {advice}")))?;
        if let Some(difference) = conflict(&record.conditions, &bench.conditions) {
            return Err(Error::in_file(&path, format!("{difference}; {advice}")));
        }
        let mut pictures = record.runs.iter().flat_map(|run| run.pictures());
        Ok(record.key == part.listed.key
            && record.program == bench.program
            && pictures.all(|name| self.picture(name).is_file()))
    }

    /// Notes what the report is to hold, for whoever gathers it.
    pub fn expect(&self, plan: &Plan) -> Result<()> {
        let parts = plan.parts.iter().map(|part| part.listed.clone()).collect();
        let contents = Contents { format: FORMAT, papers: plan.papers.clone(), parts };
        write_atomically(&self.0.join(CONTENTS), pretty_json(&contents)?.as_bytes())
    }

    /// Removes the record of a part, if there is one.
    pub fn forget(&self, part: &Part) -> Result<()> {
        let path = self.record(&part.listed);
        match fs::remove_file(&path) {
            Err(cause) if path.exists() => Err(Error::in_file(&path, cause)),
            _ => Ok(()),
        }
    }

    /// A record says that the part is whole, so the old one goes first and the new one comes last.
    pub fn keep(&self, part: &Part, Measured { record, pictures }: &Measured) -> Result<()> {
        self.forget(part)?;
        pictures.par_iter().try_for_each(|(name, picture)| picture.save(self.picture(name)))?;
        write_atomically(&self.record(&part.listed), pretty_json(record)?.as_bytes())
    }
}

impl<'a> Gathered<'a> {
    /// Refuses parts that are missing, or of other experiments or conditions than the first.
    pub fn from(folders: &'a [Folder]) -> Result<Self> {
        let contents = read_contents(&folders[0])?;
        for folder in &folders[1..] {
            if read_contents(folder)?.parts != contents.parts {
                let cause = format!(
                    "its experiments, data or flags are not those of {}",
                    folders[0].0.display()
                );
                return Err(Error::in_file(&folder.0, cause));
            }
        }
        let (mut records, mut missing) = (Vec::<(Record, &Folder)>::new(), Vec::new());
        for listed in &contents.parts {
            let mut found = None;
            for folder in folders.iter().filter(|folder| folder.record(listed).exists()) {
                let path = folder.record(listed);
                let record: Record = read(&path)?;
                record
                    .runs
                    .iter()
                    .flat_map(|run| run.pictures())
                    .try_for_each(|it| plain(it, &path))?;
                let first = records.first().or(found.as_ref()).map(|it| &it.0.conditions);
                if let Some(difference) = first.and_then(|it| conflict(&record.conditions, it)) {
                    return Err(Error::in_file(&path, format!("{difference} as in the others")));
                }
                if found.is_some() || record.key != listed.key {
                    continue;
                }
                if records.first().is_some_and(|it| it.0.program != record.program) {
                    let cause = "another build of Veduta, or other shaders, measured the others";
                    return Err(Error::in_file(&path, cause));
                }
                found = Some((record, folder));
            }
            match found {
                Some(found) => records.push(found),
                None => missing.push(listed.name.as_str()),
            }
        }
        if !missing.is_empty() || records.is_empty() {
            return Err(Error::new(format!("no shard has measured {}", missing.join(", "))));
        }
        Ok(Self { contents, records })
    }
}

fn conflict(own: &Conditions, other: &Conditions) -> Option<String> {
    let mut pointers = [&MACHINE[..], &["/version", "/quick", "/set"]].concat();
    // A software driver has one name on any processor.
    pointers.extend((own.device["software"] == true).then_some("/processor"));
    difference(&json!(own), &json!(other), &pointers)
}

fn read_contents(folder: &Folder) -> Result<Contents> {
    let path = folder.0.join(CONTENTS);
    if !path.exists() {
        return Err(Error::in_file(&folder.0, "`reproduce` has not written to this folder"));
    }
    let contents: Contents = read(&path)?;
    for paper in &contents.papers {
        check::paper(paper).map_err(|cause| Error::in_file(&path, cause))?;
        plain(&paper.name, &path)?;
    }
    contents.parts.iter().try_for_each(|part| plain(&part.name, &path))?;
    Ok(contents)
}

/// Names in a folder from elsewhere must not lead out of it.
fn plain(name: &str, file: &Path) -> Result<()> {
    if Path::new(name).file_name().is_some_and(|it| it == name) {
        return Ok(());
    }
    Err(Error::in_file(file, format!("{FOREIGN}: `{name}` is not a plain name")))
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<T> {
    read_json(path, FOREIGN).map(|(_, typed)| typed)
}
