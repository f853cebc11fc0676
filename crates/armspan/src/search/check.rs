//! A query, checked against its purpose and alphabet and with the defaults filled in.

use std::{fmt, sync::Arc};

use super::{choosing, query::Query};
use crate::{
    model::{Alphabet, Choice, Error, Kind, Matching, Result, Rule},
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
    pub min_gaps: Option<Arc<Vec<u32>>>,
    pub no_nested: bool,
    pub choice: Choice,
}

impl Checked {
    pub fn new(query: &Query, purpose: Purpose, alphabet: Alphabet) -> Result<Self> {
        let kinds = &kinds_or_default(&query.kinds, &query.matching, alphabet)?;
        let open =
            query.alpha.is_some() || query.min_gaps.is_some() || query.choice.terminal.is_some();
        let rule = Rule {
            kind: Kind::Direct,
            min_arm: query.min_arm.unwrap_or(if purpose == Purpose::Find { 10 } else { 1 }),
            min_gap: query.min_gap,
            max_gap: query.max_gap.unwrap_or(if open { usize::MAX } else { 100 }),
            alpha: query.alpha,
            mismatches: query.mismatches,
        };
        check_purpose(query, purpose, kinds)?;
        let matching = check_matching(&query.matching, alphabet, kinds)?;
        check_lengths(query, &rule)?;
        choosing::check(&query.choice, alphabet, rule.min_arm)?;
        Ok(Self {
            rules: kinds.iter().map(|&kind| Rule { kind, ..rule }).collect(),
            matching,
            min_gaps: query.min_gaps.clone(),
            no_nested: query.no_nested,
            choice: query.choice,
        })
    }

    /// See [`Command::padding`](super::command::Command::padding).
    pub fn padding(&self, longest: usize) -> Option<usize> {
        let Rule { max_gap, mismatches, .. } = self.rules[0];
        (self.min_gaps.is_none() && self.choice.terminal.is_none())
            .then(|| max_gap.max(mismatches).min(longest) + 1)
    }

    /// The rules, with no gap that spans the padding of `text`.
    pub fn rules_for(&self, text: &Text) -> Vec<Rule> {
        self.rules.iter().map(|rule| rule.within(text.layout.longest())).collect()
    }
}

pub(super) fn refuse(when: bool, error: impl FnOnce() -> Error) -> Result<()> {
    if when { Err(error()) } else { Ok(()) }
}

pub(super) fn kinds_or_default(
    kinds: &Option<Vec<Kind>>,
    matching: &Matching,
    alphabet: Alphabet,
) -> Result<Vec<Kind>> {
    let has_f = alphabet == Alphabet::Dna || matching.map.is_some();
    let kinds = kinds.clone().unwrap_or(vec![if has_f { Kind::Inverted } else { Kind::Direct }]);
    refuse(kinds.is_empty(), || {
        Error::bad_setting("kind", "`kind` is empty: name at least one kind")
    })?;
    Ok(kinds)
}

fn check_purpose(query: &Query, purpose: Purpose, kinds: &[Kind]) -> Result<()> {
    refuse(purpose == Purpose::Table && kinds.len() > 1, || {
        Error::bad_setting("kind", "a table is of one kind: run table once for each `kind`")
    })?;
    refuse(purpose == Purpose::Find && query.min_gaps.is_some(), || {
        let template = "`min_gaps` goes only with table and longest: for find, use one `min_gap`";
        Error::bad_setting("min_gaps", template)
    })?;
    let settings_of_find = [
        ("mismatches", query.mismatches > 0),
        ("iupac", query.matching.iupac),
        ("wobble", query.matching.wobble),
        ("no_nested", query.no_nested),
        ("max_arm", query.choice.max_arm.is_some()),
        ("terminal", query.choice.terminal.is_some()),
        ("min_purity", query.choice.min_purity.is_some()),
        ("best", query.choice.best),
    ];
    settings_of_find.into_iter().try_for_each(|(setting, is_set)| {
        refuse(is_set && purpose != Purpose::Find, || {
            let template =
                format!("`{setting}` goes only with find: drop it, or use find to list such pairs");
            Error::bad_setting(setting, template)
        })
    })
}

/// `matching`, on the letters of `alphabet` and with no map that these kinds do not use.
pub(super) fn check_matching(
    matching: &Matching,
    alphabet: Alphabet,
    kinds: &[Kind],
) -> Result<Matching> {
    let (is_dna, &Matching { ref map, iupac, wobble }) = (alphabet == Alphabet::Dna, matching);
    refuse(is_dna && map.is_some(), || {
        let template = "`map` does not go with DNA, which has its own complement: drop it, or \
                        choose `alphabet=protein`, `alphabet=text` or `alphabet=bytes`";
        Error::conflict(["map", "alphabet"], template)
    })?;
    for (setting, is_set) in [("iupac", iupac), ("wobble", wobble)] {
        refuse(is_set && !is_dna, || {
            let template = format!(
                "`{setting}` is about bases, but the alphabet is {alphabet}: drop it, or use \
                 `alphabet=dna`"
            );
            Error::conflict([setting, "alphabet"], template)
        })?;
    }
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
    Ok(Matching { map: map.filter(|_| kinds.iter().any(|kind| kind.is_mapped())), iupac, wobble })
}

fn check_lengths(query: &Query, rule: &Rule) -> Result<()> {
    let Rule { min_gap, max_gap, .. } = *rule;
    refuse(rule.min_arm == 0, || {
        Error::bad_setting("min_arm", "an arm has at least one letter: use `min_arm=1` or more")
    })?;
    refuse(rule.alpha.is_some_and(|alpha| !alpha.at_least(1, 1)), || {
        Error::bad_setting("alpha", "`alpha` bounds (arm + gap) / arm, so it must be 1 or more")
    })?;
    refuse(min_gap > max_gap, || {
        let default = if query.max_gap.is_none() { " by default" } else { "" };
        let template = format!(
            "`min_gap={min_gap}` is above the maximum gap, {max_gap}{default}: raise `max_gap`"
        );
        Error::conflict(["min_gap", "max_gap"], template)
    })?;
    refuse(query.min_gaps.is_some() && rule.alpha.is_some(), || {
        let template = "`min_gaps` does not go with `alpha`: drop one of them";
        Error::conflict(["min_gaps", "alpha"], template)
    })?;
    refuse(query.min_gaps.is_some() && max_gap != usize::MAX, || {
        let template = "`min_gaps` does not go with a maximum gap: drop `max_gap`";
        Error::conflict(["min_gaps", "max_gap"], template)
    })
}

/// The rule in force, as in "inverted, arm >= 10, gap 0 to 100".
impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds: Vec<_> = self.rules.iter().map(|rule| rule.kind.name()).collect();
        let Rule { min_arm, min_gap, max_gap, alpha, mismatches, .. } = self.rules[0];
        write!(f, "{}, arm >= {min_arm}, gap {min_gap} to ", kinds.join("+"))?;
        match max_gap {
            usize::MAX => f.write_str("inf")?,
            _ => write!(f, "{max_gap}")?,
        }
        if let Some(alpha) = alpha {
            write!(f, ", alpha {alpha}")?;
        }
        if mismatches > 0 {
            write!(f, ", mismatches <= {mismatches}")?;
        }
        if self.min_gaps.is_some() {
            f.write_str(", minimum gap by position")?;
        }
        write!(
            f,
            "{}{}{}",
            self.matching,
            if self.no_nested { ", no nested" } else { "" },
            self.choice
        )
    }
}
