//! Writes each input to a folder as the files that `FUZZ_FILES` names, and reads the first.
//!
//! The parsers are included by path: they are private to the library, whose GPU and window
//! dependencies would also take long to instrument.

#![no_main]
#![allow(dead_code, unused_imports, reason = "the renderer uses the rest of these modules")]

#[path = "../../../src/bounds.rs"]
mod bounds;
#[path = "../../../src/easing.rs"]
mod easing;
#[path = "../../../src/error.rs"]
mod error;
#[path = "../../../src/formats/mod.rs"]
mod formats;
#[path = "../../../src/progress.rs"]
mod progress;
#[path = "../../../src/road_class.rs"]
mod road_class;
#[path = "../../../src/scene/mod.rs"]
mod scene;
#[path = "../../../src/srgb.rs"]
mod srgb;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use bounds::Bounds;
use error::Result;
use formats::crs::Crs;
use formats::format::Format;
use formats::source::Source;
use formats::{archive, geojson, gpx, model, osm, raster, shapefile};
use scene::Scene;

/// Stands between the files in an input. run.sh writes it too.
const SEPARATOR: &[u8] = b"\n=next=\n";

static FILES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    // Coverage is only repeatable on one thread.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let variable = |name| std::env::var(name).expect("start this through run.sh");
    let folder = PathBuf::from(variable("FUZZ_FOLDER"));
    variable("FUZZ_FILES").split(' ').map(|name| folder.join(name)).collect()
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut rest = Some(input);
    for path in FILES.iter() {
        let Some(bytes) = rest else {
            let _ = std::fs::remove_file(path);
            continue;
        };
        let end = bytes.windows(SEPARATOR.len()).position(|it| it == SEPARATOR);
        std::fs::write(path, &bytes[..end.unwrap_or(bytes.len())]).unwrap();
        rest = end.map(|end| &bytes[end + SEPARATOR.len()..]);
    }
    // A refusal is a right answer. Only a panic, a hang or running out of memory is a finding.
    let _ = read(&FILES[0]);
});

fn read(path: &Path) -> Result<()> {
    let set = |key| Scene::default().set(key, &format!("'{}'", path.display()));
    match path.file_name().and_then(|name| name.to_str()) {
        Some("scene.toml") => Scene::load(path).map(drop),
        Some("style.toml") => set("roads.style"),
        Some("scenario.toml") => set("abstraction.scenario"),
        Some("system.prj") => {
            let crs = Crs::parse(&Scene::read_text(path)?);
            crs.map(|crs| crs.to_lon_lat([9.0, 45.0].into()).map(|it| crs.from_lon_lat(it))).ok();
            Ok(())
        }
        Some("cut") => {
            // The seeds' street crosses its edge.
            let bbox = Bounds { west: 24.9005, south: 60.1005, east: 24.95, north: 60.15 };
            osm::extract(vec![osm::Input::new(path, Source::open(path)?)?], bbox).map(drop)
        }
        _ => read_data(path),
    }
}

fn read_data(path: &Path) -> Result<()> {
    let source = Source::open(path)?;
    match Format::of(path, source.head())? {
        Format::Osm => osm::read_source(path, source).map(drop),
        Format::Shapefile => shapefile::read(path, source, None).map(drop),
        Format::GeoJson => geojson::read(path, source, None).map(drop),
        Format::Gpx => gpx::read(path, source).map(drop),
        Format::ZippedLayers => archive::read(path, None).map(drop),
        Format::Raster => raster::Rasters::default().read(path, source, &Default::default()),
        format => model::read(path, source, format, Default::default()).map(drop),
    }
}
