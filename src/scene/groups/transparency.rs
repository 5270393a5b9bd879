//! `transparency.*`

use crate::scene::option::{choices, options};

options! {
    /// How translucent buildings and fences are blended.
    pub(crate) struct TransparencyOptions {
        /// The method that puts fragments in order. Unset, it is `linked-list`, and `stencil-routed`
        /// for the A-buffer of a faithful transition.
        "transparency.method" => method: Option<TransparencyMethod>;
        /// The slots of a pixel in `stencil-routed` and `k-buffer`.
        "transparency.layers" => layers: u32 = 8, 1.0..=32.0;
        /// Whether `stencil-routed` draws again until no fragment is left over. If not, it keeps
        /// those that came first.
        "transparency.repeat" => repeat: bool = true;
    }
}

choices! {
    /// A method of order-independent transparency.
    pub(crate) enum TransparencyMethod {
        /// An A-buffer in layered images, which the stencil test fills. Exact.
        StencilRouted = "stencil-routed",
        /// The nearest fragments in order, and the mean of the rest behind them.
        KBuffer = "k-buffer",
        /// A list for each pixel. Exact.
        LinkedList = "linked-list",
        /// Two draws for each layer. Exact, and the reference.
        DepthPeeling = "depth-peeling",
        /// A mean that favours near fragments. Fast, and approximate.
        Weighted = "weighted",
    }
}

impl TransparencyOptions {
    pub fn method(&self) -> TransparencyMethod {
        self.method.unwrap_or(TransparencyMethod::LinkedList)
    }

    /// As the A-buffer of a faithful transition takes them.
    pub fn for_a_buffer(&self) -> Self {
        Self { method: self.method.or(Some(TransparencyMethod::StencilRouted)), ..self.clone() }
    }
}
