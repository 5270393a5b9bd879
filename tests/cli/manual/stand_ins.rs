//! What makes a command of the manual quick, and the files that stand in for the reader's.

use std::fs::{self, File};
use std::io::Write;

use super::pages::ROOT;
use crate::samples;
use crate::sandbox::Sandbox;

const HELSINKI: [f64; 2] = [24.945, 60.17];
const IN_UTM_M: [f64; 2] = [500e3, 5500e3];
/// Where a file must lie to meet the rest of its command, by a word in its name.
const PLACES: [(&str, [f64; 2]); 4] = [
    ("andorra", [1.5, 42.5]),
    ("bayreuth", [11.5, 50.0]),
    ("manhattan", [-74.01, 40.709]),
    ("town", [4.36, 52.01]),
];
/// It stands in for the five papers too, whose experiments set their own sizes.
const PAPER: (&str, &str) = (
    "mine.toml",
    r#"title = "Mine"
    [[experiment]]
    name = "pitch"
    title = "Pitch"
    all = { set = ["data=east.osm"] }
    method = { apart = ["pitch"] }
    axis = [{ name = "pitch", key = "camera.pitch", values = ["0", "10", "20", "30"] }]"#,
);

/// The word with each generated world in it made small.
fn with_small_worlds(word: &str) -> String {
    let sizes = [("generated:", 20), ("country:", 2000), ("faces=", 9000), ("textures=", 8)];
    sizes.iter().fold(word.to_owned(), |word, (prefix, size)| {
        let mut parts = word.split(prefix);
        let start = parts.next().unwrap().to_owned();
        parts.fold(start, |text, part| {
            format!("{text}{prefix}{size}{}", part.trim_start_matches(char::is_numeric))
        })
    })
}

/// The same command with small worlds, small pictures and few frames.
pub fn shrink(arguments: &[String]) -> Vec<String> {
    let mut words: Vec<_> = arguments.iter().map(|word| with_small_worlds(word)).collect();
    for word in words.iter_mut().filter(|word| word.starts_with("size=")) {
        *word = "size=32x20,64x40".into();
    }
    let has = |flag: &str| arguments.iter().any(|word| word == flag);
    // A baseline needs five frames, and no test may depend on how long they took.
    let frames = if has("--json") || has("--baseline") { "5" } else { "1" };
    let mut flags = match words[0].as_str() {
        "render" => vec![("--size", "64x40")],
        "bench" | "compare" => vec![("--size", "64x40"), ("--frames", frames), ("--warmup", "0")],
        "reproduce" => vec![("--size", "64x40"), ("--frames", "1")],
        _ => Vec::new(),
    };
    flags.extend(has("--baseline").then_some(("--tolerance", "1e9")));
    for (flag, value) in flags {
        match words.iter().position(|word| word == flag) {
            Some(at) => words[at + 1] = value.into(),
            None => words.extend([flag, value].map(String::from)),
        }
    }
    match words[0].as_str() {
        "render" => words.extend(["--set", "path.fps=0.25"].map(String::from)),
        "reproduce" => {
            words.extend(words[1].starts_with('-').then(|| PAPER.0.to_owned()));
            // One page's examples share a folder, though they differ in `--quick`.
            words.extend((!has("--fresh")).then(|| "--fresh".to_owned()));
        }
        _ => {}
    }
    words
}

/// Writes the shipped scenes, with small worlds.
pub fn write_scenes(sandbox: &Sandbox) {
    sandbox.run("examples");
    for entry in sandbox.path("scenes").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() {
            fs::write(&path, with_small_worlds(&fs::read_to_string(&path).unwrap())).unwrap();
        }
    }
}

/// Writes a sample for each data file that a command names. A file's content tells its format, so
/// one of text can stand in for a binary one of the same sort.
pub fn provide(sandbox: &Sandbox, arguments: &[String]) {
    let has_crs = arguments.iter().any(|word| word == "--crs");
    for (before, word) in arguments.iter().zip(&arguments[1..]) {
        let name = word.rsplit('=').next().unwrap();
        if before == "-o" || sandbox.path(name).exists() {
            continue;
        }
        let named = PLACES.iter().find(|it| name.contains(it.0)).map(|it| it.1);
        let place = middle_of_box(arguments).or(named).unwrap_or(HELSINKI);
        let road =
            || if has_crs { samples::road(IN_UTM_M, 500.0) } else { samples::road(place, 0.01) };
        let raster = |sample: &str| {
            fs::copy(format!("{ROOT}/tests/data/rasters/{sample}.tif"), sandbox.path(name))
                .unwrap();
        };
        match name.split_once('.').unwrap_or_default() {
            (_, "osm" | "osm.pbf" | "osm.gz" | "osm.bz2") => {
                sandbox.write(name, &samples::town(place))
            }
            (_, "shp" | "geojson") => sandbox.write(name, &road()),
            (_, "gpx") => sandbox.write(name, &samples::walk(place)),
            (_, "glb" | "obj" | "gml" | "city.json") => sandbox.write(name, samples::HALL_OBJ),
            (_, "asc") if has_crs => sandbox.write(name, &samples::hill(IN_UTM_M, 30.0)),
            (_, "asc") => sandbox.write(name, &samples::hill(place, 0.002)),
            ("landsat", "tif") => raster("satellite"),
            ("photo", "tif") => raster("planar"),
            (_, "tif") => raster("strips"),
            (tile, "hgt.zip") => {
                write_zip(sandbox, name, &format!("{tile}.hgt"), &vec![1; 2 * 1201 * 1201]);
            }
            (_, "zip") => write_zip(sandbox, name, "roads.geojson", road().as_bytes()),
            ("scene", "toml") => sandbox.write(name, "data = 'east.osm'"),
            _ if name == PAPER.0 => sandbox.write(name, PAPER.1),
            _ => {}
        }
    }
}

/// That of a word such as `--bbox` takes: west, south, east and north.
fn middle_of_box(arguments: &[String]) -> Option<[f64; 2]> {
    arguments.iter().find_map(|word| {
        let numbers = word
            .strip_prefix("--bbox=")
            .unwrap_or(word)
            .split(',')
            .map(|it| it.parse::<f64>().ok());
        let [west, south, east, north]: [f64; 4] =
            numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some([west.midpoint(east), south.midpoint(north)])
    })
}

fn write_zip(sandbox: &Sandbox, name: &str, member: &str, content: &[u8]) {
    let mut archive = zip::ZipWriter::new(File::create(sandbox.path(name)).unwrap());
    archive.start_file(member, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap();
}
