//! `align` against a naive oracle, and its seeded search against what it promises.

mod case;
mod errors;
mod exhaustive;
mod oracle;
mod rings;
mod seeded;
