mod damage;
mod geotiff;
mod plain;

use std::path::Path;

use super::{Rasters, Settings};
use crate::error::Result;
use crate::formats::source::Source;

fn read_with(path: &Path, settings: &Settings) -> Result<Rasters> {
    let mut rasters = Rasters::default();
    rasters.read(path, Source::open(path)?, settings).map(|()| rasters)
}

fn read(path: &Path) -> Result<Rasters> {
    read_with(path, &Settings::default())
}
