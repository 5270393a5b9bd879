//! Records a command's frames as a file for `puffin_viewer`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use puffin::{
    GlobalFrameView, GlobalProfiler, Reader, ScopeDetails, Stream, StreamInfo, ThreadInfo,
};

use crate::Timings;
use crate::error::{Error, Result};
use crate::output::write_atomically;

/// The frames recorded so far, or nothing if no profile was asked for.
pub(crate) struct Profile(Option<(PathBuf, GlobalFrameView)>);

impl Profile {
    /// Turns the scopes of all threads on, if there is a file to write them to.
    pub fn start(path: Option<&Path>) -> Self {
        Self(path.map(|path| {
            let frames = GlobalFrameView::default();
            // By default only the last thousand are kept, and the first holds the scopes' names.
            frames.lock().set_max_recent(usize::MAX);
            puffin::set_scopes_on(true);
            (path.to_owned(), frames)
        }))
    }

    pub fn is_recording(&self) -> bool {
        self.0.is_some()
    }

    /// Records `load` as a frame of its own.
    pub fn loading<T>(&self, load: impl FnOnce() -> Result<T>) -> Result<T> {
        let loaded = {
            puffin::profile_scope!("loading");
            load()
        };
        self.end_frame(None);
        loaded
    }

    /// Records `draw` as one frame, with a lane for the GPU made from its timings.
    pub fn frame<T>(
        &self,
        label: &str,
        draw: impl FnOnce() -> Result<T>,
        timings: impl FnOnce(&T) -> &Timings,
    ) -> Result<T> {
        let drawn = {
            puffin::profile_scope!("drawing", label.trim_end());
            draw()
        };
        self.end_frame(drawn.as_ref().ok().map(timings));
        drawn
    }

    fn end_frame(&self, timings: Option<&Timings>) {
        if !puffin::are_scopes_on() {
            return;
        }
        let mut profiler = GlobalProfiler::lock();
        if let Some(lane) = timings.and_then(|timings| gpu_lane(&mut profiler, timings)) {
            let thread = ThreadInfo { start_time_ns: None, name: "GPU".to_owned() };
            profiler.report_user_scopes(thread, &lane.as_stream_into_ref());
        }
        profiler.new_frame();
    }

    /// Writes the file.
    pub fn save(self) -> Result<()> {
        let Some((path, frames)) = self.0 else { return Ok(()) };
        puffin::set_scopes_on(false);
        let mut bytes = Vec::new();
        frames.lock().write(&mut bytes).map_err(|cause| Error::in_file(&path, cause))?;
        write_atomically(&path, &bytes)
    }
}

/// The passes as scopes. The GPU's clock is not the CPU's, so the lane is laid from the moment of
/// submission: its lengths are measured, and its start is the earliest possible.
fn gpu_lane(profiler: &mut GlobalProfiler, timings: &Timings) -> Option<StreamInfo> {
    let at_ns = |offset_ms: f64| timings.submitted_ns + (offset_ms * 1e6).round() as i64;
    let mut scope_id = |name: &str| {
        profiler.register_user_scopes(&[ScopeDetails::from_scope_name(name.to_owned())])[0]
    };
    let mut end_ms = timings.gpu_ms?;
    let mut stream = Stream::default();
    let (whole, _) = stream.begin_scope(|| at_ns(0.0), scope_id("GPU frame"), "");
    for pass in &timings.passes {
        let Some(gpu_ms) = pass.gpu_ms else { continue };
        let (scope, _) = stream.begin_scope(|| at_ns(pass.start_ms), scope_id(&pass.name), "");
        stream.end_scope(scope, at_ns(pass.start_ms + gpu_ms));
        end_ms = end_ms.max(pass.start_ms + gpu_ms);
    }
    stream.end_scope(whole, at_ns(end_ms));
    StreamInfo::parse(stream).ok()
}

/// Also gives the seconds that all threads spent in each of puffin's scopes during `work`.
pub(crate) fn time_scopes<T>(work: impl FnOnce() -> T) -> (T, BTreeMap<String, f64>) {
    let were_on = puffin::are_scopes_on();
    let frames = GlobalFrameView::default();
    GlobalProfiler::lock().emit_scope_snapshot();
    puffin::set_scopes_on(true);
    let done = work();
    GlobalProfiler::lock().new_frame();
    puffin::set_scopes_on(were_on);

    let (frames, mut seconds) = (frames.lock(), BTreeMap::new());
    for frame in frames.recent_frames().filter_map(|frame| frame.unpacked().ok()) {
        for StreamInfo { stream, .. } in frame.thread_streams.values().map(|it| &**it) {
            let mut open: Vec<_> = Reader::from_start(stream).flatten().collect();
            while let Some(scope) = open.pop() {
                let inner = Reader::with_offset(stream, scope.child_begin_position);
                open.extend(inner.into_iter().flatten().flatten());
                if let Some(details) = frames.scope_collection().fetch_by_id(&scope.id) {
                    let sum: &mut f64 = seconds.entry(details.name().to_string()).or_default();
                    *sum += scope.record.duration_ns as f64 * 1e-9;
                }
            }
        }
    }
    (done, seconds)
}
