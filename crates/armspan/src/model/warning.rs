//! What to say about a search that is legal, but may not be what its user means.

use std::fmt;

use armspan_base::message;

/// A reason to think again: before a search from [`Searcher::warnings`](crate::Searcher::warnings),
/// and after it from [`Control::take_warnings`](crate::Control::take_warnings).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Random letters of this composition would give very many hits.
    #[non_exhaustive]
    ChanceHits {
        /// About how many.
        hits: f64,
        /// A minimum arm that leaves most of them out.
        min_arm: usize,
    },
    /// N matches every base here, and the records have long gaps filled with it.
    #[non_exhaustive]
    ManyN {
        /// About how many letters lie in those gaps.
        letters: usize,
    },
    /// The search will take a minute or more.
    #[non_exhaustive]
    LongSearch {
        /// A rough estimate of the time on one core.
        seconds: f64,
    },
    /// Random letters of this composition would give very many alignments.
    #[non_exhaustive]
    ChanceAlignments {
        /// About how many.
        hits: f64,
        /// A minimum score that leaves most of them out.
        min_score: u64,
    },
    /// With these scores, alignments of random letters gain as they grow, and so never end.
    EndlessAlignment,
    /// No hairpin within the maximum distance has the minimum arm.
    #[non_exhaustive]
    ArmOutOfReach {
        /// The longest arm that fits.
        longest: usize,
    },
    /// Aligning will take minutes or more.
    #[non_exhaustive]
    LongAlign {
        /// A rough estimate of the time on one core.
        seconds: f64,
        /// Whether the search has a seed already.
        is_seeded: bool,
    },
    /// Repeats of low complexity, such as microsatellites, give very many seeds.
    #[non_exhaustive]
    ManySeeds {
        /// About how many.
        seeds: f64,
    },
    /// A sequence has a tandem array so long that aligning it takes much memory.
    #[non_exhaustive]
    LongArray {
        /// About how many letters it has.
        letters: usize,
        /// A rough estimate of the memory.
        bytes: f64,
    },
    /// The search and its shuffles will take minutes or more.
    #[non_exhaustive]
    LongShuffles {
        /// A rough estimate of the time on one core.
        seconds: f64,
    },
    /// The minimum identity has dropped a hit of which [`trim`](crate::Align::trim) would keep a part.
    #[non_exhaustive]
    DroppedGoodPart,
    /// The minimum gap has dropped a tandem array, within which other repeats are not reported.
    #[non_exhaustive]
    DroppedTandemArray,
}

impl Warning {
    /// The message in a program's own terms, as with [`Error::worded`](crate::Error::worded).
    pub fn worded(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        let template = match *self {
            Self::ChanceHits { hits, min_arm } => format!(
                "chance alone gives about {hits:.0e} hits here: a larger `min_arm`, such as \
                 {min_arm}, would leave most of those out"
            ),
            Self::ManyN { letters } => format!(
                "with `iupac` N matches every base, and about {letters} letters here lie in runs \
                 of N: expect hits all over them, or leave them out (`regions`)"
            ),
            Self::LongSearch { seconds } => format!(
                "the search may take roughly {:.0} processor minutes: a smaller `max_gap`, a \
                 larger `min_arm` or fewer `mismatches` would shorten it",
                seconds / 60.0
            ),
            Self::ChanceAlignments { hits, min_score } => format!(
                "chance alone gives about {hits:.0e} hits here: a larger `min_score`, such as \
                 {min_score}, would leave most of those out"
            ),
            Self::EndlessAlignment => {
                "with these `scores` even random letters align without end, so \
                 hits will run far past any repeat: raise the penalties for a mismatch and an indel"
                    .into()
            }
            Self::ArmOutOfReach { longest } => format!(
                "nothing can be found, as `max_distance` bounds the whole hairpin and so its arms \
                 to {longest}: raise it, or lower `min_arm`"
            ),
            Self::LongAlign { seconds, is_seeded } => format!(
                "the search may take roughly {:.0} processor minutes: {} or a smaller \
                 `max_distance` would shorten it",
                seconds / 60.0,
                if is_seeded { "a longer `seed`" } else { "a seed, such as `seed=20`," }
            ),
            Self::ManySeeds { seeds } => format!(
                "repeats give about {seeds:.0e} seeds here, which take much time and memory: \
                 `mask_simple` leaves out microsatellites, `mask_tandem` all tandem arrays, and a \
                 longer `seed` or a smaller `max_distance` helps too"
            ),
            Self::LongArray { letters, bytes } => format!(
                "a tandem array of about {:.1} Mb lies here, and aligning it may take {:.1} GB of \
                 memory: `mask_tandem` leaves it out, and a smaller `max_distance` shrinks that",
                letters as f64 / 1e6,
                bytes / 1e9
            ),
            Self::LongShuffles { seconds } => format!(
                "with its shuffles, the search may take roughly {:.0} processor minutes: fewer \
                 `shuffles` would shorten it",
                seconds / 60.0
            ),
            Self::DroppedGoodPart => "`min_identity` dropped a whole hit although a part of it \
                 would pass: `trim` keeps such parts"
                .into(),
            Self::DroppedTandemArray => "`min_gap` dropped a tandem array that may hide other \
                 repeats: `mask_tandem` brings those out, but also masks repeats that recur at even \
                 steps, as in CRISPR arrays"
                .into(),
        };
        message::worded(&template, spell)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(message::as_method))
    }
}
