pub(crate) mod batch;
pub(crate) mod check;
pub(crate) mod query;
pub(crate) mod warnings;
