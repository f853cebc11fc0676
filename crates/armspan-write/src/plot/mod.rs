//! Pictures of hits.
//!
//! The `panels` fold any number of hits into a fixed size. They are laid out as a `figure`, which
//! is a list of shapes and texts, and that is written as SVG or painted as PNG.

mod axis;
mod figure;
mod font;
mod layout;
mod line;
mod page;
mod panel;
mod panels;
mod png;
mod repeat;
mod ring;
mod svg;
mod writer;

pub use repeat::Drawn;
pub use writer::{PlotFormat, PlotWriter};
