//! Options, styles and the camera.
