//! Noticing that files have been saved.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub(super) struct Watch {
    reported: Vec<(PathBuf, Stamp)>,
    latest: Vec<(PathBuf, Stamp)>,
}

impl Watch {
    /// Whether any of the files has changed, and has since stayed as it is from one call to the next,
    /// so that none is read half written. A file that is new to the watch has not changed.
    pub fn has_changed(&mut self, paths: Vec<PathBuf>) -> bool {
        let now: Vec<_> = paths.into_iter().map(|path| (path.clone(), stamp(&path))).collect();
        let differs = |(path, stamp): &(PathBuf, Stamp)| {
            self.reported.iter().any(|known| known.0 == *path && known.1 != *stamp)
        };
        let (differs, is_settled) = (now.iter().any(differs), now == self.latest);
        if is_settled || !differs {
            self.reported.clone_from(&now);
        }
        self.latest = now;
        differs && is_settled
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_reported_once_and_only_when_it_has_settled() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut watch) = (folder.path().join("a"), Watch::default());
        let found = ["1", "", "22", "333", "", ""].map(|text| {
            if !text.is_empty() {
                std::fs::write(&path, text).unwrap();
            }
            watch.has_changed(vec![path.clone()])
        });
        assert_eq!(found, [false, false, false, false, true, false]);
    }
}
