//! A query, checked against its purpose and alphabet and with the defaults filled in.

use std::fmt;

use super::query::Query;
use crate::{
    model::{
        Alphabet, Error, Kind, Matching, Result, Rule, Scores, SearchContext, Settings, refuse,
    },
    text::Text,
};

/// What a [`Query`] is used for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Find,
    Table,
    Longest,
}

/// A query that makes sense.
pub(super) struct Checked {
    /// One for each kind, and alike but for that.
    pub rules: Vec<Rule>,
    pub matching: Matching,
    pub settings: Settings,
}

impl Checked {
    pub fn new(query: &Query, purpose: Purpose, alphabet: Alphabet) -> Result<Self> {
        let mut settings = query.settings.clone();
        let kinds = &kinds_or_default(&query.kinds, &settings, alphabet)?;
        let is_unbounded =
            settings.alpha.is_some() || settings.min_gaps.is_some() || settings.terminal.is_some();
        let lists_hits = purpose == Purpose::Find;
        let rule = Rule {
            kind: Kind::Direct,
            min_arm: query.min_arm.unwrap_or(if lists_hits { 10 } else { 1 }),
            min_gap: query.min_gap,
            max_gap: query.max_gap.unwrap_or(if is_unbounded { usize::MAX } else { 100 }),
            alpha: settings.alpha,
            mismatches: settings.mismatches,
        };
        refuse(purpose == Purpose::Table && kinds.len() > 1, || {
            Error::bad_setting("kind", "a table is of one kind: run table once for each `kind`")
        })?;
        refuse(lists_hits && settings.min_gaps.is_some(), || {
            let template =
                "`min_gaps` goes only with table and longest: for find, use one `min_gap`";
            Error::bad_setting("min_gaps", template)
        })?;
        settings.check(&SearchContext { lists_hits, alphabet, min_arm: rule.min_arm })?;
        let matching = check_matching(&mut settings, alphabet, kinds)?;
        check_lengths(query, &rule)?;
        let rules = kinds.iter().map(|&kind| Rule { kind, ..rule }).collect();
        Ok(Self { rules, matching, settings })
    }

    /// See [`Command::padding`](super::command::Command::padding).
    pub fn padding(&self, longest: usize) -> Option<usize> {
        let Rule { max_gap, mismatches, .. } = self.rules[0];
        (self.settings.min_gaps.is_none() && self.settings.terminal.is_none())
            .then(|| max_gap.max(mismatches).min(longest) + 1)
    }

    /// The rules, with no gap that spans the padding of `text`.
    pub fn rules_for(&self, text: &Text) -> Vec<Rule> {
        self.rules.iter().map(|rule| rule.within(text.layout.longest())).collect()
    }
}

pub(super) fn kinds_or_default(
    kinds: &Option<Vec<Kind>>,
    settings: &Settings,
    alphabet: Alphabet,
) -> Result<Vec<Kind>> {
    let has_complement = alphabet == Alphabet::Dna || settings.map.is_some();
    let kinds =
        kinds.clone().unwrap_or(vec![if has_complement { Kind::Inverted } else { Kind::Direct }]);
    refuse(kinds.is_empty(), || {
        Error::bad_setting("kind", "`kind` is empty: name at least one kind")
    })?;
    Ok(kinds)
}

/// Which letters match. A map that these kinds do not use is taken out of `settings`.
pub(super) fn check_matching(
    settings: &mut Settings,
    alphabet: Alphabet,
    kinds: &[Kind],
) -> Result<Matching> {
    let Settings { ref map, iupac, wobble, .. } = *settings;
    let is_dna = alphabet == Alphabet::Dna;
    refuse(is_dna && map.is_some(), || {
        let template = "`map` does not go with DNA, which has its own complement: drop it, or \
                        choose `alphabet=protein`, `alphabet=text` or `alphabet=bytes`";
        Error::conflict(["map", "alphabet"], template)
    })?;
    for kind in kinds {
        refuse(kind.is_mapped() && !is_dna && map.is_none(), || {
            let template = format!(
                "`kind={kind}` needs a complement, and the alphabet {alphabet} has none: use \
                 `kind=mirror` or `kind=direct`, or give one with `map`"
            );
            Error::conflict(["kind", "alphabet"], template)
        })?;
        refuse(wobble && !kind.is_mapped(), || {
            let template = format!(
                "`wobble` is about base pairing, which `kind={kind}` does not use: drop it, or \
                 choose inverted or complement"
            );
            Error::conflict(["wobble", "kind"], template)
        })?;
    }
    let map = map.as_ref().map(|map| map.on(alphabet)).transpose()?;
    settings.map = map.filter(|_| kinds.iter().any(|kind| kind.is_mapped()));
    Ok(Matching { map: settings.map.clone(), iupac, wobble })
}

fn check_lengths(query: &Query, rule: &Rule) -> Result<()> {
    let Rule { min_gap, max_gap, .. } = *rule;
    refuse(rule.min_arm == 0, || {
        Error::bad_setting("min_arm", "an arm has at least one letter: use `min_arm=1` or more")
    })?;
    refuse(min_gap > max_gap, || {
        let default = if query.max_gap.is_none() { " by default" } else { "" };
        let template = format!(
            "`min_gap={min_gap}` is above the maximum gap, {max_gap}{default}: raise `max_gap`"
        );
        Error::conflict(["min_gap", "max_gap"], template)
    })?;
    refuse(query.settings.min_gaps.is_some() && rule.alpha.is_some(), || {
        let template = "`min_gaps` does not go with `alpha`: drop one of them";
        Error::conflict(["min_gaps", "alpha"], template)
    })?;
    refuse(query.settings.min_gaps.is_some() && max_gap != usize::MAX, || {
        let template = "`min_gaps` does not go with a maximum gap: drop `max_gap`";
        Error::conflict(["min_gaps", "max_gap"], template)
    })
}

/// The rule in force, as in "inverted, arm >= 10, gap 0 to 100".
impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds: Vec<_> = self.rules.iter().map(|rule| rule.kind.name()).collect();
        let Rule { min_arm, min_gap, max_gap, .. } = self.rules[0];
        write!(f, "{}, arm >= {min_arm}, gap {min_gap} to ", kinds.join("+"))?;
        write!(f, "{}{}", limit(max_gap), self.settings)
    }
}

/// An upper bound, as users write it.
pub(super) fn limit(max: usize) -> String {
    if max == usize::MAX { "inf".into() } else { max.to_string() }
}

/// Refuses scores that are out of range. The error shows the `usual` ones.
pub(super) fn check_scores(scores: Scores, usual: Scores) -> Result<()> {
    let Scores { matched, mismatch, indel } = scores;
    refuse([matched, mismatch, indel].iter().any(|score| !(1..=100).contains(score)), || {
        let template = format!(
            "`scores` are for a match, a mismatch and an indel, and each must be from 1 to 100, as \
             in {usual}"
        );
        Error::bad_setting("scores", template)
    })
}

pub(super) fn refuse_zero(setting: &'static str, is_zero: bool) -> Result<()> {
    refuse(is_zero, || Error::bad_setting(setting, format!("`{setting}` must be 1 or more")))
}
