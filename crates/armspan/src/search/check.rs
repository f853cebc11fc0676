//! A query, checked against its command and alphabet and with defaults filled in.

use std::fmt;

use crate::{Alphabet, Error, Kind, Query, Result, model::rule::Rule, text::Matching};

/// What a [`Query`] is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// [`Query::find`].
    Find,
    /// [`Query::table`].
    Table,
    /// [`Query::longest`].
    Longest,
}

/// A query that makes sense.
pub(crate) struct Request<'a> {
    /// One for each kind, and alike but for that.
    pub rules: Vec<Rule>,
    pub matching: Matching,
    pub min_gaps: Option<&'a [u32]>,
    pub no_nested: bool,
}

impl<'a> Request<'a> {
    pub fn new(query: &'a Query, command: Command, alphabet: Alphabet) -> Result<Self> {
        let has_f = alphabet == Alphabet::Dna || query.map.is_some();
        let default_kind = [if has_f { Kind::Inverted } else { Kind::Direct }];
        let kinds = query.kinds.as_deref().unwrap_or(&default_kind);
        let open = query.alpha.is_some() || query.min_gaps.is_some();
        let rule = Rule {
            kind: Kind::Direct,
            min_arm: query.min_arm.unwrap_or(if command == Command::Find { 10 } else { 1 }),
            min_gap: query.min_gap,
            max_gap: query.max_gap.unwrap_or(if open { usize::MAX } else { 100 }),
            alpha: query.alpha,
            mismatches: query.mismatches,
        };
        check_command(query, command, kinds)?;
        check_letters(query, alphabet, kinds)?;
        check_lengths(query, &rule)?;
        let map = query.map.as_ref().map(|map| map.on(alphabet)).transpose()?;
        Ok(Self {
            rules: kinds.iter().map(|&kind| Rule { kind, ..rule }).collect(),
            matching: Matching {
                map: map.filter(|_| kinds.iter().any(|kind| kind.is_mapped())),
                iupac: query.iupac,
                wobble: query.wobble,
            },
            min_gaps: query.min_gaps.as_ref().map(|gaps| gaps.as_slice()),
            no_nested: query.no_nested,
        })
    }
}

fn refuse(when: bool, message: impl FnOnce() -> String) -> Result<()> {
    if when { Err(Error::usage(message())) } else { Ok(()) }
}

fn check_command(query: &Query, command: Command, kinds: &[Kind]) -> Result<()> {
    refuse(kinds.is_empty(), || "--kind is empty: name at least one kind".into())?;
    refuse(command == Command::Table && kinds.len() > 1, || {
        "a table is of one kind: run table once for each --kind".into()
    })?;
    refuse(command == Command::Find && query.min_gaps.is_some(), || {
        "--min-gap-file goes only with table and longest: for find, use --min-gap".into()
    })?;
    let options_of_find = [
        ("--mismatches", query.mismatches > 0),
        ("--iupac", query.iupac),
        ("--wobble", query.wobble),
        ("--no-nested", query.no_nested),
    ];
    options_of_find.into_iter().try_for_each(|(flag, set)| {
        refuse(set && command != Command::Find, || {
            format!("{flag} goes only with find: drop it, or use find to list such pairs")
        })
    })
}

fn check_letters(query: &Query, alphabet: Alphabet, kinds: &[Kind]) -> Result<()> {
    let dna = alphabet == Alphabet::Dna;
    refuse(dna && query.map.is_some(), || {
        "--map does not go with DNA, where f is the base complement: drop it, or choose \
         --alphabet protein, text or bytes"
            .into()
    })?;
    for (flag, set) in [("--iupac", query.iupac), ("--wobble", query.wobble)] {
        refuse(set && !dna, || {
            format!(
                "{flag} is about bases, but the alphabet is {alphabet}: drop it, or use --alphabet dna"
            )
        })?;
    }
    kinds.iter().try_for_each(|kind| {
        refuse(kind.is_mapped() && !dna && query.map.is_none(), || {
            format!(
                "--kind {kind} needs a complement, and the alphabet {alphabet} has none: use \
                 --kind mirror or --kind direct, or give one with --map FROM:TO"
            )
        })?;
        refuse(query.wobble && !kind.is_mapped(), || {
            format!(
                "--wobble is about base pairing, which --kind {kind} does not use: choose \
                 inverted or complement, or allow --mismatches instead"
            )
        })
    })
}

fn check_lengths(query: &Query, rule: &Rule) -> Result<()> {
    let Rule { min_gap, max_gap, .. } = *rule;
    refuse(rule.min_arm == 0, || "an arm has at least one letter: use --min-arm 1 or more".into())?;
    refuse(rule.alpha.is_some_and(|alpha| !alpha.at_least(1, 1)), || {
        "--alpha bounds (arm + gap) / arm, so it must be 1 or more".into()
    })?;
    refuse(min_gap > max_gap, || {
        let default = if query.max_gap.is_none() { " by default" } else { "" };
        format!(
            "--min-gap {min_gap} is above the greatest gap, {max_gap}{default}: raise --max-gap"
        )
    })?;
    refuse(query.min_gaps.is_some() && rule.alpha.is_some(), || {
        "--min-gap-file does not go with --alpha: drop one of them".into()
    })?;
    refuse(query.min_gaps.is_some() && max_gap != usize::MAX, || {
        "--min-gap-file does not go with a greatest gap: drop --max-gap".into()
    })
}

/// The rule in force, as in "inverted, arm >= 10, gap 0 to 100".
impl fmt::Display for Request<'_> {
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
        let switches = [
            ("least gap by position", self.min_gaps.is_some()),
            ("letter map", self.matching.map.is_some()),
            ("IUPAC", self.matching.iupac),
            ("wobble", self.matching.wobble),
            ("no nested", self.no_nested),
        ];
        switches.iter().filter(|(_, on)| *on).try_for_each(|(name, _)| write!(f, ", {name}"))
    }
}
