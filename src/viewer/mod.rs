//! The interactive viewer. This thread runs the window and its panels; a worker loads worlds and
//! draws them with the renderer that the command line uses.

mod app;
mod document;
mod navigation;
mod painter;
mod panel;
mod sheet;
mod stage;
mod tools;
mod watch;
mod worker;

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use crate::error::{Error, Result};
use crate::measure::profile::Profile;
use crate::{GpuOptions, Scene};
use app::App;
use painter::Painter;

/// How often files are looked at for changes.
const WATCH_INTERVAL: Duration = Duration::from_millis(300);

/// What the command line asks for.
pub(crate) struct Launch {
    pub scene: Scene,
    /// The moment of its camera path to start at.
    pub time_s: f64,
    /// A key, and the value that it has right of the divider.
    pub variant: Option<(String, String)>,
    pub size_px: [u32; 2],
    pub gpu: GpuOptions,
    pub profile: Profile,
    pub profile_port: Option<u16>,
    /// Takes each message that the window shows.
    pub log: fn(&str),
}

/// Returns when the window is closed.
pub(crate) fn run(launch: Launch) -> Result<()> {
    let event_loop = EventLoop::<Instant>::with_user_event().build().map_err(|_| {
        Error::new(
            "there is no display to open a window on (is DISPLAY or WAYLAND_DISPLAY set, and are \
             its libraries installed?). `veduta render` draws the same picture into a file",
        )
    })?;
    let (context, proxy) = (egui::Context::default(), event_loop.create_proxy());
    context.set_request_repaint_callback(move |request| {
        // The loop is gone only while the program ends.
        let _ = Instant::now().checked_add(request.delay).map(|due| proxy.send_event(due));
    });
    let (size_px, gpu) = (launch.size_px, launch.gpu.clone());
    let app = App::new(launch, &context)?;
    let mut viewer = Viewer {
        app,
        context,
        size_px,
        gpu,
        open: None,
        due: None,
        watched: Instant::now(),
        failure: None,
    };
    event_loop
        .run_app(&mut viewer)
        .map_err(|cause| Error::new(format!("the window failed: {cause}")))?;
    viewer.failure.map_or(Ok(()), Err).and(viewer.app.close())
}

struct Viewer {
    app: App,
    context: egui::Context,
    size_px: [u32; 2],
    gpu: GpuOptions,
    open: Option<Open>,
    /// When the window next wants drawing, if ever.
    due: Option<Instant>,
    watched: Instant,
    failure: Option<Error>,
}

struct Open {
    window: Arc<Window>,
    input: egui_winit::State,
    painter: Painter,
    title: String,
}

impl Viewer {
    fn open(&self, event_loop: &ActiveEventLoop) -> Result<Open> {
        let [width, height] = self.size_px;
        let attributes = Window::default_attributes()
            .with_title("Veduta")
            .with_inner_size(PhysicalSize::new(width, height));
        let window = event_loop.create_window(attributes);
        let window =
            Arc::new(window.map_err(|cause| Error::new(format!("cannot open a window: {cause}")))?);
        let painter = Painter::new(&self.gpu, &window)?;
        let (scale, side_px) =
            (Some(window.scale_factor() as f32), Some(painter.largest_side_px()));
        let input = egui_winit::State::new(
            self.context.clone(),
            egui::ViewportId::ROOT,
            &window,
            scale,
            None,
            side_px,
        );
        Ok(Open { window, input, painter, title: String::new() })
    }

    fn draw(&mut self) -> Result<()> {
        let Some(Open { window, input, painter, title }) = &mut self.open else { return Ok(()) };
        let size_px: [u32; 2] = window.inner_size().into();
        if size_px.contains(&0) || window.is_minimized() == Some(true) {
            return Ok(());
        }
        let mut output = self
            .context
            .run(input.take_egui_input(window), |context| self.app.update(context, size_px));
        input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        if !painter.paint(&self.context, output, size_px)? {
            window.request_redraw();
        }
        if *title != self.app.title() {
            *title = self.app.title();
            window.set_title(title);
        }
        Ok(())
    }

    fn end_on(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        self.failure = self.failure.take().or(outcome.err());
        if self.failure.is_some() || self.app.is_finished() {
            event_loop.exit();
        }
    }
}

impl ApplicationHandler<Instant> for Viewer {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = self.open(event_loop).map(|open| self.open = Some(open));
            self.end_on(event_loop, opened);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, due: Instant) {
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(Open { window, input, .. }) = &mut self.open else { return };
        let outcome = match event {
            WindowEvent::RedrawRequested => self.draw(),
            _ => {
                if event == WindowEvent::CloseRequested {
                    self.app.ask_to_quit();
                }
                if input.on_window_event(window, &event).repaint {
                    window.request_redraw();
                }
                Ok(())
            }
        };
        self.end_on(event_loop, outcome);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let now = Instant::now();
        let mut has_changed = self.due.take_if(|due| *due <= now).is_some();
        if now >= self.watched + WATCH_INTERVAL {
            self.watched = now;
            has_changed |= self.app.reload_what_changed();
        }
        if let Some(open) = self.open.as_ref().filter(|_| has_changed) {
            open.window.request_redraw();
        }
        let next_watch = self.watched + WATCH_INTERVAL;
        event_loop.set_control_flow(ControlFlow::WaitUntil(
            self.due.map_or(next_watch, |due| due.min(next_watch)),
        ));
    }

    /// The surface must go before the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        let closed = self.open.take().map_or(Ok(()), |open| open.painter.close());
        self.failure = self.failure.take().or(closed.err());
    }
}
