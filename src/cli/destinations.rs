//! Checks where a command will write before it does the work.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::formats::{has_extension, shapefile};
use crate::output::temporary_in;
use crate::paths::resolve;

/// The files that a command reads, and those it has said it will write.
pub(super) struct Destinations {
    inputs: Vec<PathBuf>,
    claimed: HashSet<PathBuf>,
    /// Folders in which a file could be made.
    writable: HashSet<PathBuf>,
}

impl Destinations {
    /// Protects `inputs`, and the other parts of the shapefiles among them.
    pub fn new(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        let with_parts = |path: PathBuf| shapefile::parts(&path).into_iter().chain([path]);
        Self {
            inputs: inputs.into_iter().flat_map(with_parts).map(|path| resolve(&path)).collect(),
            claimed: HashSet::new(),
            writable: HashSet::new(),
        }
    }

    /// Protects one more input.
    pub fn protect(&mut self, path: &Path) {
        self.inputs.push(resolve(path));
    }

    /// Refuses a path that is an input, another output, a folder, under a file, or not writable.
    pub fn claim(&mut self, path: &Path) -> Result<()> {
        let refuse = |why: &str| Err(Error::usage(format!("{}: {why}", path.display())));
        let resolved = resolve(path);
        if self.inputs.contains(&resolved) {
            return refuse("this is an input, so it is not overwritten");
        }
        if self.claimed.contains(&resolved) {
            return refuse("two outputs would be written to this file");
        }
        if resolved.is_dir() {
            return refuse("this is a folder, and a file is needed");
        }
        if let Some(file) = resolved.ancestors().skip(1).find(|above| above.is_file()) {
            return refuse(&format!("{} is not a folder", file.display()));
        }
        // A pipe or a device is written to in place.
        let is_replaced = !path.exists() || path.is_file();
        let folder = resolved.ancestors().find(|above| above.is_dir()).filter(|_| is_replaced);
        if let Some(folder) = folder.filter(|it| !self.writable.contains(*it)) {
            if let Err(cause) = temporary_in(folder) {
                return refuse(&format!("cannot write in {}: {}", folder.display(), cause.kind()));
            }
            self.writable.insert(folder.to_owned());
        }
        self.claimed.insert(resolved);
        Ok(())
    }

    /// Like [`Self::claim`], and spares a file of another type: in `bench --json city.osm.pbf`,
    /// the data was meant as the input.
    pub fn claim_as(&mut self, path: &Path, extension: &str) -> Result<()> {
        self.claim(path)?;
        let has_content = fs::symlink_metadata(path).is_ok_and(|it| it.is_file() && it.len() > 0);
        if has_content && !has_extension(path, extension) {
            let path = path.display();
            return Err(Error::usage(format!(
                "{path}: this exists and is no .{extension} file, so it is not overwritten"
            )));
        }
        Ok(())
    }
}

/// Whether writing to the path would replace anything, a dangling link included.
pub(super) fn is_taken(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_input_is_protected_under_any_spelling() {
        let folder = tempfile::tempdir().unwrap();
        let input = folder.path().join("texture.png");
        fs::write(&input, "pixels").unwrap();
        let mut destinations = Destinations::new([input.clone()]);
        assert!(destinations.claim(&folder.path().join("new/../texture.png")).is_err());
        #[cfg(unix)]
        {
            let link = folder.path().join("link.png");
            std::os::unix::fs::symlink(&input, &link).unwrap();
            assert!(destinations.claim(&link).is_err());
        }
        assert!(destinations.claim(&input.join("under.png")).is_err());
        assert!(destinations.claim(folder.path()).is_err());
    }

    #[test]
    fn every_part_of_a_shapefile_is_protected() {
        let folder = tempfile::tempdir().unwrap();
        let [shp, dbf] = ["roads.shp", "ROADS.DBF"].map(|name| folder.path().join(name));
        [&shp, &dbf].into_iter().for_each(|path| fs::write(path, "").unwrap());
        let mut destinations = Destinations::new([shp.clone()]);
        assert!(destinations.claim(&dbf).is_err());
        destinations.claim(&shp.with_extension("png")).unwrap();
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_folder_that_takes_no_file_is_refused_but_a_device_is_not() {
        let refusal = Destinations::new([]).claim(Path::new("/proc/new/out.png")).unwrap_err();
        assert!(refusal.to_string().contains("cannot write in /proc"), "{refusal}");
        Destinations::new([]).claim(Path::new("/dev/null")).unwrap();
    }

    #[test]
    fn a_file_can_be_claimed_once() {
        let mut destinations = Destinations::new([]);
        destinations.claim(Path::new("new/out.png")).unwrap();
        assert!(destinations.claim(Path::new("./new/out.png")).is_err());
    }
}
