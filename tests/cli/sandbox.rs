//! A folder with a small map in it, in which commands are run.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use image::RgbaImage;
use serde_json::Value;

/// Makes a frame small, checked, and empty but for the roads, 4 m to a pixel.
const DRAWING: &str = "--validate --set show=roads --set roads.style=red.toml \
    --set camera.center=[0,0] --set camera.pitch=0 --set camera.bearing=0 \
    --set camera.projection=orthographic --set camera.fov=90 --set camera.distance=96";

pub struct Sandbox(tempfile::TempDir);

/// What a command printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// `east.osm` is a primary road along the equator, and `north.osm` one along the meridian.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for (name, lon, lat) in [("east.osm", 0.005, 0.0), ("north.osm", 0.0, 0.005)] {
            let road = format!(
                "<osm version='0.6'><node id='1' lon='-{lon}' lat='-{lat}'/>\
                 <node id='2' lon='{lon}' lat='{lat}'/><way id='1'><nd ref='1'/><nd ref='2'/>\
                 <tag k='highway' v='primary'/></way></osm>"
            );
            sandbox.write(name, &road);
        }
        sandbox.write("red.toml", "[[default]]\nwidth = '8px'\ncolor = '#f00'\nborder = 0.0\n");
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    /// The command for a line of words.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_veduta"));
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command.env("VEDUTA_CACHE", self.path("cache"));
        command
    }

    /// Runs a command that must succeed.
    #[track_caller]
    pub fn run(&self, line: &str) -> Printed {
        expect(0, &mut self.command(line))
    }

    /// Runs a command that draws `east.osm` on 64 × 48 pixels, and must exit with `code`.
    #[track_caller]
    pub fn draw_expecting(&self, code: i32, line: &str) -> Printed {
        expect(code, &mut self.command(&format!("{line} east.osm --size 64x48 {DRAWING}")))
    }

    #[track_caller]
    pub fn draw(&self, line: &str) -> Printed {
        self.draw_expecting(0, line)
    }

    /// Runs a command on a machine that seems to have no Vulkan driver.
    #[track_caller]
    pub fn without_driver(&self, code: i32, line: &str) -> Printed {
        let nothing = self.path("no-such-driver.json");
        let drivers = [("VK_ICD_FILENAMES", &nothing), ("VK_DRIVER_FILES", &nothing)];
        expect(code, self.command(line).envs(drivers))
    }
}

impl Printed {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
pub fn expect(code: i32, command: &mut Command) -> Printed {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(status.code(), Some(code), "{command:?}\n{stderr}");
    Printed { stdout, stderr }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
