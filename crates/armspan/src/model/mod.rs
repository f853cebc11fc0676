pub(crate) mod error;
pub(crate) mod hit;
pub(crate) mod kind;
pub(crate) mod map;
pub(crate) mod ratio;
pub(crate) mod rule;
pub(crate) mod sequence;
pub(crate) mod table;
