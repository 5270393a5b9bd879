//! The viewer on a virtual display of its own, driven by real input events.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::{Rgba, RgbaImage};

use crate::sandbox::Sandbox;

/// Far longer than anything takes, even while the other tests run.
const PATIENCE: Duration = Duration::from_secs(120);

/// Ends when it is dropped, also if the test fails.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

pub struct Viewer<'a> {
    sandbox: &'a Sandbox,
    display: String,
    window: String,
    program: Process,
    _server: Process,
}

impl<'a> Viewer<'a> {
    /// `scale` is the display's pixels to a point.
    pub fn open(sandbox: &'a Sandbox, line: &str, scale: &str) -> Self {
        let mut server = Command::new("Xvfb");
        server.args([
            "-displayfd",
            "1",
            "-nocursor",
            "-nolisten",
            "tcp",
            "-screen",
            "0",
            "1024x768x24",
            "-fbdir",
        ]);
        let server =
            server.arg(sandbox.path("")).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let (mut server, mut number) =
            (Process(server.expect("the tests need Xvfb")), String::new());
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim().parse::<u32>().unwrap());
        let mut program = sandbox.command(&format!("view --validate {line}"));
        program
            .env("DISPLAY", &display)
            .env_remove("WAYLAND_DISPLAY")
            .env("WINIT_X11_SCALE_FACTOR", scale);
        let program =
            Process(program.stderr(File::create(sandbox.path("log")).unwrap()).spawn().unwrap());
        let mut viewer = Self { sandbox, display, window: String::new(), program, _server: server };
        viewer.wait_until("the window opens", |it| {
            !it.send("search --onlyvisible --name Veduta").is_empty()
        });
        viewer.window = viewer.send("search --onlyvisible --name Veduta");
        // There is no window manager to do this.
        viewer.send("windowmove WINDOW 0 0 windowfocus --sync WINDOW");
        viewer.rest();
        viewer
    }

    /// Runs xdotool, with `WINDOW` for the viewer's.
    pub fn send(&self, line: &str) -> String {
        let mut command = Command::new("xdotool");
        command
            .args(line.replace("WINDOW", &self.window).split_whitespace())
            .env("DISPLAY", &self.display);
        String::from_utf8(command.output().expect("the tests need xdotool").stdout)
            .unwrap()
            .trim()
            .to_owned()
    }

    /// Presses a button, moves, and lets go once the picture has followed.
    pub fn drag(&mut self, button: u32, [x, y]: [u32; 2], [to_x, to_y]: [u32; 2]) {
        self.send(&format!("mousemove {x} {y}"));
        self.changing(&format!("mousedown {button} sleep 0.6 mousemove {to_x} {to_y}"));
        self.send(&format!("mouseup {button}"));
    }

    /// Sends input that must change what is on the screen, and waits until it has.
    #[track_caller]
    pub fn changing(&mut self, line: &str) {
        let before = self.screen([1024, 768]);
        self.send(line);
        self.wait_until(line, |it| it.screen([1024, 768]) != before);
        self.rest();
    }

    pub fn rest(&mut self) {
        self.wait_until("the picture is final", |it| {
            it.send("getwindowname WINDOW").ends_with("- Veduta")
        });
    }

    pub fn log(&self) -> String {
        self.sandbox.read("log")
    }

    /// The top left of the display, from the file in which Xvfb keeps it.
    pub fn screen(&self, [width, height]: [u32; 2]) -> RgbaImage {
        let dump = fs::read(self.sandbox.path("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(dump[4 * index..][..4].try_into().unwrap());
        let (first, row_bytes) = (field(0) + 12 * field(19), field(12));
        RgbaImage::from_fn(width, height, |x, y| {
            let texel = &dump[(first + y * row_bytes + 4 * x) as usize..];
            Rgba([texel[2], texel[1], texel[0], u8::MAX])
        })
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !is_so(self) {
            let has_ended = self.program.0.try_wait().unwrap().is_some();
            assert!(
                !has_ended && started.elapsed() < PATIENCE,
                "waited until {what}:\n{}",
                self.log()
            );
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    #[track_caller]
    pub fn wait_for_log(&mut self, text: &str) {
        self.wait_until(text, |it| it.log().contains(text));
    }

    /// It must end well, which under `--validate` means with no message and no leak.
    #[track_caller]
    pub fn quit(mut self, keys: &str) {
        self.send(keys);
        let started = Instant::now();
        while self.program.0.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(50));
        }
        let code = self.program.0.try_wait().unwrap().and_then(|status| status.code());
        assert_eq!(code, Some(0), "{}", self.log());
    }
}
