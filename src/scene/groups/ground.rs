//! `ground.*`

use crate::scene::Color;
use crate::scene::option::options;

options! {
    /// The plane under the map.
    pub(crate) struct GroundOptions {
        /// The colour of bare ground. Unset, it is the road style's `ground`.
        "ground.color" => color: Option<Color>;
    }
}
