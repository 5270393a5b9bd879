//! Handles to the resources of one frame.

use std::marker::PhantomData;

use crate::gpu::{BufferDesc, ImageDesc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ResourceId(pub(super) usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct ImageHandle {
    pub id: ResourceId,
    pub desc: ImageDesc,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BufferHandle<T> {
    pub id: ResourceId,
    pub(super) element: PhantomData<T>,
}

/// A ticket for bytes that the frame's [`super::Outcome`] will hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReadBack(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Desc {
    Image(ImageDesc),
    Buffer(BufferDesc),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Resource {
    pub name: String,
    pub desc: Desc,
}
