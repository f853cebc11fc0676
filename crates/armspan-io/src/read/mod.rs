//! Reading sequences.
