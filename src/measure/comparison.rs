//! The folder that `compare` writes: pictures, error maps, the report and the page.

use std::path::{Path, PathBuf};

use serde::de::IgnoredAny;
use serde_json::Value;

use super::flip::ErrorMap;
use super::json::pretty_json;
use super::page::{self, Figure};
use super::report::{Compared, Report};
use super::saved::{read_json, refuse_existing};
use super::sweep::Run;
use crate::Picture;
use crate::error::Result;
use crate::output::write_atomically;
use crate::progress::Progress;

const PAGE: &str = "index.html";
const REPORT: &str = "report.json";
const MAX_SLUG_CHARS: usize = 60;

/// Where the files of a comparison go.
pub(crate) struct Folder {
    path: PathBuf,
    /// For each run, the names of its picture and of its error map.
    names: Vec<[String; 2]>,
}

impl Folder {
    /// Names the files after the runs.
    pub fn new(path: &Path, runs: &[Run]) -> Self {
        let digits = runs.len().to_string().len();
        let names = runs.iter().zip(1..).map(|(run, number)| {
            let slug = slug(run.typed.iter().map(|(_, text)| text.as_str()));
            ["png", "flip.png"].map(|ending| format!("{number:0digits$}{slug}.{ending}"))
        });
        Self { path: path.to_owned(), names: names.collect() }
    }

    /// The page to open.
    pub fn page(&self) -> PathBuf {
        self.path.join(PAGE)
    }

    /// Refuses a folder whose page or report is something else, and would be overwritten.
    pub fn check_is_free(&self) -> Result<()> {
        let report = self.path.join(REPORT);
        let is_compared =
            |(json, _): (Value, IgnoredAny)| json["runs"][0].get("flip_mean").is_some();
        if read_json(&report, "").is_ok_and(is_compared) {
            return Ok(());
        }
        refuse_existing([self.page(), report], "this is no file of `compare`")
    }

    /// Every file that may be written.
    pub fn files(&self) -> Vec<PathBuf> {
        let names = self.names.iter().flatten().map(String::as_str).chain([REPORT, PAGE]);
        names.map(|name| self.path.join(name)).collect()
    }

    /// Compares each run's picture with the reference's, adds that to the report and writes it all.
    pub fn write(&self, report: &mut Report, pictures: &[Option<Picture>]) -> Result<()> {
        let progress = Progress::start("Comparing pictures", pictures.len() as u64);
        let reference = pictures[report.reference].as_ref();
        let mut figures = Vec::new();
        for (index, picture) in pictures.iter().enumerate() {
            let [image_name, flip_name] = &self.names[index];
            let compared = report.runs[index].compared.insert(Compared::default());
            if let Some(picture) = picture {
                let errors = reference.and_then(|reference| ErrorMap::between(reference, picture));
                compared.image = Some(image_name.clone());
                compared.flip_mean = errors.as_ref().map(ErrorMap::mean);
                compared.flip_max = errors.as_ref().map(ErrorMap::max);
                let errors = errors.filter(|_| index != report.reference);
                compared.flip_image = errors.as_ref().map(|_| flip_name.clone());
                let flip_png =
                    errors.map(|map| self.save(flip_name, &map.picture())).transpose()?;
                figures.push(Figure { run: index, png: self.save(image_name, picture)?, flip_png });
            }
            progress.advance(1);
        }
        write_atomically(&self.path.join(REPORT), pretty_json(report)?.as_bytes())?;
        write_atomically(&self.page(), page::html(report, &figures).as_bytes())
    }

    fn save(&self, name: &str, picture: &Picture) -> Result<Vec<u8>> {
        let png = picture.encode_png()?;
        write_atomically(&self.path.join(name), &png)?;
        Ok(png)
    }
}

/// The words of the values, each after a hyphen, in characters that every file system takes.
fn slug<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let words = values
        .flat_map(|value| value.split(|letter: char| !letter.is_ascii_alphanumeric()))
        .filter(|word| !word.is_empty());
    words.flat_map(|word| ['-'].into_iter().chain(word.chars())).take(MAX_SLUG_CHARS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_cannot_lead_a_file_out_of_the_folder() {
        assert_eq!(slug(["../styles/night.toml", "#fff"].into_iter()), "-styles-night-toml-fff");
        assert_eq!(slug(["台北"].into_iter()), "");
        assert_eq!(slug(["long".repeat(100).as_str()].into_iter()).len(), MAX_SLUG_CHARS);
    }
}
