//! The viewer's state, and what passes between it and the worker.

mod actions;
mod dialogs;
mod input;
mod layout;

use std::path::{Path, PathBuf};
use std::time::Duration;

use glam::DVec2;
use serde_json::Value as Json;

use super::Launch;
use super::document::Document;
use super::navigation::Navigator;
use super::panel::Panel;
use super::stage::Stage;
use super::tools::Tool;
use super::watch::Watch;
use super::worker::{Drawn, Job, News, Order, Picked, Quality, Worker};
use crate::error::{Error, Result};
use crate::gpu::Library;
use crate::{Gpu, Timings};

/// How often progress is shown while the worker is busy.
const BUSY_INTERVAL: Duration = Duration::from_millis(400);

pub(super) struct App {
    document: Document,
    worker: Worker,
    panel: Panel,
    stage: Stage,
    tool: Tool,
    /// Once there has been a picture.
    navigator: Option<Navigator>,
    /// The last job, its number, and the document's revision then.
    ordered: Option<(Job, u64, u64)>,
    /// The number of the first job that has the navigator's camera, if the user has moved that.
    moved_at: u64,
    latest: Option<Box<Drawn>>,
    /// Of the last frame that was drawn as `bench` does, for each side.
    timings: Vec<Timings>,
    /// The number of the last job that failed, and why.
    failure: Option<(u64, String)>,
    /// What was last done or refused, and whether it was refused.
    notice: Option<(String, bool)>,
    data_warnings: Vec<String>,
    /// With where it was clicked, in pixels.
    picked: (DVec2, Option<Picked>),
    route_start: Option<Json>,
    dialog: Option<Dialog>,
    wants_screenshot: bool,
    is_finished: bool,
    shaders: Option<PathBuf>,
    /// Of the settings, and of the shaders.
    watches: [Watch; 2],
    device: String,
    /// Whether anything but the flame graph needs puffin's scopes.
    always_profiles: bool,
    _server: Option<puffin_http::Server>,
    log: fn(&str),
}

enum Dialog {
    Help,
    Quit,
    Dropped(Vec<PathBuf>),
}

impl App {
    pub fn new(launch: Launch, context: &egui::Context) -> Result<Self> {
        let Launch { scene, time_s, variant, mut gpu, profile, profile_port, log, .. } = launch;
        // A binary that runs from its checkout follows the shaders there.
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
        let is_in_checkout = std::env::current_exe().is_ok_and(|it| it.starts_with(checkout));
        gpu.shaders = gpu.shaders.or(is_in_checkout.then(|| checkout.join("shaders")));
        let (shaders, gpu) = (gpu.shaders.clone(), Gpu::new(&gpu)?);
        let device = format!("{}, {}", gpu.info().name, gpu.info().driver);
        log(&format!("device: {device}"));
        let server = profile_port.map(|port| {
            let address = format!("127.0.0.1:{port}");
            let server = puffin_http::Server::new(&address);
            let server = server
                .map_err(|cause| Error::new(format!("cannot serve on {address}: {cause:#}")))?;
            log(&format!("serving the profile: puffin_viewer --url {address}"));
            Ok(server)
        });
        let server = server.transpose()?;
        let waker = context.clone();
        let mut app = Self {
            always_profiles: profile.is_recording() || server.is_some(),
            document: Document::new(scene)?,
            worker: Worker::start(gpu, profile, move || waker.request_repaint())?,
            panel: Panel::new(context, variant),
            stage: Stage::new(),
            tool: Tool::Inspect,
            navigator: None,
            ordered: None,
            moved_at: 0,
            latest: None,
            timings: Vec::new(),
            failure: None,
            notice: None,
            data_warnings: Vec::new(),
            picked: (DVec2::ZERO, None),
            route_start: None,
            dialog: None,
            wants_screenshot: false,
            is_finished: false,
            shaders,
            watches: Default::default(),
            device,
            _server: server,
            log,
        };
        app.document.time_s = time_s;
        app.reload_what_changed();
        Ok(app)
    }

    pub fn update(&mut self, context: &egui::Context, size_px: [u32; 2]) {
        while let Ok(news) = self.worker.news.try_recv() {
            self.hear(news, context);
        }
        self.show(context, size_px);
        puffin::set_scopes_on(self.always_profiles || self.panel.shows_flame_graph);
        self.order(size_px);
        if self.wants_screenshot && self.activity().is_none() {
            self.save_screenshot();
        }
        if self.activity().is_some() {
            context.request_repaint_after(BUSY_INTERVAL);
        }
    }

    fn number(&self) -> u64 {
        self.ordered.as_ref().map_or(0, |it| it.1)
    }

    /// What the worker is doing, unless it rests.
    fn activity(&self) -> Option<&'static str> {
        match self.latest.as_ref().map(|drawn| (drawn.number, drawn.quality)) {
            _ if self.failure.as_ref().is_some_and(|it| it.0 == self.number()) => None,
            None => Some("loading"),
            Some((number, _)) if number != self.number() => Some("drawing"),
            Some((_, quality)) => (quality != Quality::Final).then_some("refining"),
        }
    }

    pub fn title(&self) -> String {
        let name = self.document.path.file_name().unwrap_or_default().display();
        let mark = if self.document.has_unsaved_work() { "*" } else { "" };
        let activity = self.activity().map(|it| format!(" ({it})")).unwrap_or_default();
        format!("{mark}{name} - Veduta{activity}")
    }

    /// Only if anything has changed.
    fn order(&mut self, size_px: [u32; 2]) {
        let scenes = self.document.still().and_then(|scene| {
            let mut scenes = vec![scene.clone()];
            if let Some((key, value)) = self.panel.variant() {
                scenes.push(scene);
                scenes[1].set(key, value).map_err(|error| error.context("right of the divider"))?;
            }
            Ok(scenes)
        });
        let job = match scenes {
            Ok(scenes) => Job { scenes, size_px, image: self.panel.image.clone() },
            Err(error) => return self.report(Err(error)),
        };
        let revision = self.document.revision;
        if self.ordered.as_ref().is_none_or(|it| it.0 != job || it.2 != revision) {
            let number = self.number() + 1;
            self.worker.order(Order::Draw(number, job.clone()));
            self.ordered = Some((job, number, revision));
        }
    }

    fn hear(&mut self, news: News, context: &egui::Context) {
        match news {
            News::Drawn(drawn) => self.take(drawn, context),
            News::Failed(number, error) => {
                let message = error.to_string();
                if self.failure.as_ref().is_none_or(|it| it.1 != message) {
                    (self.log)(&format!("error: {message}"));
                }
                self.failure = Some((number, message));
            }
            News::Loaded(warnings) => {
                warnings.iter().for_each(|it| (self.log)(&format!("warning: {it}")));
                (self.data_warnings, self.navigator, self.picked.1) = (warnings, None, None);
            }
            News::Picked(picked) => {
                if let Some(Picked { name, class, identity, .. }) = &picked {
                    (self.log)(&format!(
                        "{}: {class}, {identity}",
                        name.as_deref().unwrap_or("unnamed")
                    ));
                }
                self.picked.1 = picked;
            }
        }
    }

    fn take(&mut self, drawn: Box<Drawn>, context: &egui::Context) {
        let known = self.latest.as_ref().map_or(&[][..], |it| &it.shader_errors);
        for error in drawn.shader_errors.iter().filter(|it| !known.contains(it)) {
            (self.log)(&format!("error: {error}"));
        }
        let is_map = self.panel.image.is_none();
        self.stage.set(context, &drawn.pictures, is_map.then_some(drawn.camera));
        if drawn.number >= self.moved_at || self.navigator.is_none() {
            let Drawn { camera, projection, .. } = *drawn;
            self.navigator = Some(Navigator { camera, relief: drawn.relief.clone(), projection });
        }
        let was_timed = self
            .latest
            .as_ref()
            .is_some_and(|it| it.number == drawn.number && it.quality == Quality::Full);
        if drawn.quality != Quality::Draft && !was_timed {
            self.timings.clone_from(&drawn.timings);
        }
        (self.latest, self.failure) = (Some(drawn), None);
    }

    /// Shows what was refused, until something else is done.
    fn report(&mut self, outcome: Result<()>) {
        match outcome.map_err(|error| (error.to_string(), true)) {
            Ok(()) => _ = self.notice.take_if(|it| it.1),
            Err(notice) if self.notice.as_ref() == Some(&notice) => {}
            Err(notice) => {
                (self.log)(&format!("error: {}", notice.0));
                self.notice = Some(notice);
            }
        }
    }

    fn announce(&mut self, message: String) {
        (self.log)(&message);
        self.notice = Some((message, false));
    }

    /// Whether anything had.
    pub fn reload_what_changed(&mut self) -> bool {
        let settings = self.watches[0].has_changed(self.document.settings_files());
        if settings {
            let reloaded = self.document.reload();
            self.report(reloaded);
        }
        let shaders = self
            .shaders
            .as_deref()
            .is_some_and(|it| self.watches[1].has_changed(Library::files_in(it)));
        if shaders {
            self.worker.order(Order::ReloadShaders);
            self.document.revision += 1;
        }
        settings || shaders
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished || self.worker.has_ended()
    }

    pub fn close(self) -> Result<()> {
        self.worker.finish()
    }
}
