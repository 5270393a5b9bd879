//! The thread that loads worlds and draws them. It works on the latest order only, and when none
//! comes it draws the same view again, better.

mod pick;
mod studio;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use glam::DVec2;

use crate::camera::{Camera, Relief};
use crate::error::{Error, Result};
use crate::measure::profile::Profile;
use crate::world::Projection;
use crate::{Gpu, Picture, Scene, Timings};
pub(super) use pick::Picked;
use studio::Studio;

/// With no new order for this long, the view is at rest.
const REST: Duration = Duration::from_millis(150);

#[derive(Clone, PartialEq)]
pub(super) struct Job {
    /// One, or one for each side of the divider.
    pub scenes: Vec<Scene>,
    pub size_px: [u32; 2],
    /// An image of the frame graph, to be shown in place of the picture.
    pub image: Option<String>,
}

pub(super) enum Order {
    /// With its number.
    Draw(u64, Job),
    Pick(DVec2),
    ReloadShaders,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quality {
    /// As few pixels as keep the frames coming.
    Draft,
    /// As `bench` draws it.
    Full,
    /// As `render` draws it.
    Final,
}

pub(super) struct Drawn {
    pub number: u64,
    pub quality: Quality,
    /// For each scene.
    pub pictures: Vec<Picture>,
    pub timings: Vec<Timings>,
    /// At the job's size.
    pub camera: Camera,
    pub relief: Option<Relief>,
    pub projection: Projection,
    pub warnings: Vec<String>,
    pub shader_errors: Vec<String>,
    pub image_names: Vec<String>,
    pub credits: Vec<String>,
}

pub(super) enum News {
    Drawn(Box<Drawn>),
    /// With the job's number.
    Failed(u64, Error),
    /// With what was skipped in the data.
    Loaded(Vec<String>),
    Picked(Option<Picked>),
}

pub(super) struct Worker {
    orders: Sender<Order>,
    pub news: Receiver<News>,
    flags: Flags,
    thread: JoinHandle<Result<()>>,
}

#[derive(Clone, Default)]
struct Flags {
    /// Set while an order is waiting.
    interrupt: Arc<AtomicBool>,
    is_loading: Arc<AtomicBool>,
}

impl Worker {
    /// `wake` is called whenever there is news.
    pub fn start(gpu: Gpu, profile: Profile, wake: impl Fn() + Send + 'static) -> Result<Self> {
        let ((orders, inbox), (outbox, news), flags) =
            (mpsc::channel(), mpsc::channel(), Flags::default());
        let tell = Box::new(move |news| {
            // Nobody listens once the window is closed.
            let _ = outbox.send(news);
            wake();
        });
        let shared = flags.clone();
        let work = move || serve(Studio::new(gpu, profile, shared, tell), &inbox);
        let thread =
            std::thread::Builder::new().name("renderer".into()).spawn(work).map_err(Error::new)?;
        Ok(Self { orders, news, flags, thread })
    }

    pub fn order(&self, order: Order) {
        self.flags.interrupt.store(true, Ordering::Relaxed);
        // If the thread has ended, `finish` says why.
        let _ = self.orders.send(order);
    }

    pub fn has_ended(&self) -> bool {
        self.thread.is_finished()
    }

    /// Fails if validation has reported anything. A world that is still loading is not waited for.
    pub fn finish(self) -> Result<()> {
        self.flags.interrupt.store(true, Ordering::Relaxed);
        drop(self.orders);
        if self.flags.is_loading.load(Ordering::Relaxed) {
            return Ok(());
        }
        self.thread.join().unwrap_or_else(|_| Err(Error::new("the renderer's thread failed")))
    }
}

fn serve(mut studio: Studio, inbox: &Receiver<Order>) -> Result<()> {
    let (mut job, mut next) = (None, None);
    loop {
        let patience = match next {
            Some(Quality::Draft) => Duration::ZERO,
            Some(_) => REST,
            None => Duration::MAX,
        };
        match inbox.recv_timeout(patience) {
            Ok(Order::Draw(number, new)) => {
                (job, next) = (Some((number, new)), Some(Quality::Draft))
            }
            Ok(Order::Pick(px)) => job.iter().for_each(|(_, job)| studio.pick(job, px)),
            Ok(Order::ReloadShaders) => studio.reload_shaders(),
            Err(RecvTimeoutError::Disconnected) => return studio.close(),
            Err(RecvTimeoutError::Timeout) => {
                next = job
                    .as_ref()
                    .zip(next)
                    .and_then(|((number, job), quality)| studio.draw(*number, job, quality));
            }
        }
    }
}
