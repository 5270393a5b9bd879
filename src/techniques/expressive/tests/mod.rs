//! Pictures of small cities, checked against known answers and against each other.

mod cover;
mod distance;
mod faces;
mod frames;
mod reference;
mod shadows;
mod shapes;
mod stage;
mod strokes;
mod terrain;
