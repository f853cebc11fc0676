//! The setters and the checks that `Query` and `Align` share, for choosing among hits.

use crate::model::{Alphabet, Choice, Error, Ratio, Result};

/// The setters of a builder with a field `choice`.
macro_rules! setters {
    () => {
        /// Before the search, lets the letters of simple repeats match nothing: runs with a period
        /// of up to 6, at least 3 copies and at least 12 letters.
        pub fn mask_simple(mut self, on: bool) -> Self {
            self.choice.mask_simple = on;
            self
        }

        /// Drops hits whose longer arm has more letters.
        pub fn max_arm(mut self, letters: usize) -> Self {
            self.choice.max_arm = Some(letters);
            self
        }

        /// Keeps hits that have at most this many letters before them, and at most this many after
        /// them. By default there is then no maximum gap or distance.
        pub fn terminal(mut self, letters: usize) -> Self {
            self.choice.terminal = Some(letters);
            self
        }

        /// Keeps hits in which purines, or else pyrimidines, make up this percentage of both arms.
        /// For DNA.
        pub fn min_purity(mut self, percent: $crate::Ratio) -> Self {
            self.choice.min_purity = Some(percent);
            self
        }

        /// After all other filters, drops a hit if a better one of its kind has a span that holds
        /// its own or lies within it. Better is a longer arm and then a shorter gap, or for an
        /// alignment a higher score.
        pub fn best(mut self, on: bool) -> Self {
            self.choice.best = on;
            self
        }
    };
}
pub(super) use setters;

/// Refuses settings that cannot be meant. `min_arm` is the one in force.
pub(super) fn check(choice: &Choice, alphabet: Alphabet, min_arm: usize) -> Result<()> {
    check_percent("min_purity", choice.min_purity)?;
    if choice.min_purity.is_some() && alphabet != Alphabet::Dna {
        let template =
            format!("`min_purity` is about bases, but the alphabet is {alphabet}: drop it");
        return Err(Error::conflict(["min_purity", "alphabet"], template));
    }
    match choice.max_arm.filter(|&most| most < min_arm) {
        Some(most) => Err(Error::conflict(
            ["max_arm", "min_arm"],
            format!(
                "`max_arm={most}` is below the minimum arm, {min_arm}: raise it, or lower `min_arm`"
            ),
        )),
        None => Ok(()),
    }
}

pub(super) fn check_percent(setting: &'static str, percent: Option<Ratio>) -> Result<()> {
    let is_fraction = |percent: Ratio| !percent.at_most(0, 1) && !percent.at_least(1, 1);
    if percent.is_some_and(|percent| !percent.at_most(100, 1) || is_fraction(percent)) {
        let template = format!("`{setting}` is a percentage, so at most 100: write 90 and not 0.9");
        return Err(Error::bad_setting(setting, template));
    }
    Ok(())
}
