//! Checks where a command will write before it does the work.

use std::collections::HashSet;
use std::fs;
use std::path::{self, Path, PathBuf};

use crate::error::{Error, Result};
use crate::formats::{has_extension, shapefile};

/// The files that a command reads, and those it has said it will write.
pub(super) struct Destinations {
    inputs: Vec<PathBuf>,
    claimed: HashSet<PathBuf>,
}

impl Destinations {
    /// Protects `inputs`, and the other parts of the shapefiles among them.
    pub fn new(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        let with_parts = |path: PathBuf| shapefile::parts(&path).into_iter().chain([path]);
        Self {
            inputs: inputs.into_iter().flat_map(with_parts).map(|path| resolve(&path)).collect(),
            claimed: HashSet::new(),
        }
    }

    /// Protects one more input.
    pub fn protect(&mut self, path: &Path) {
        self.inputs.push(resolve(path));
    }

    /// Refuses a path that is an input, another output, a folder, or under a file.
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

/// One spelling for each file, whether or not it exists yet.
pub(super) fn resolve(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if part == path::Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
        }
    }
    resolved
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
    fn a_file_can_be_claimed_once() {
        let mut destinations = Destinations::new([]);
        destinations.claim(Path::new("new/out.png")).unwrap();
        assert!(destinations.claim(Path::new("./new/out.png")).is_err());
    }
}
