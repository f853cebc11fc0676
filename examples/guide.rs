#![doc = include_str!("../docs/rust.md")]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
