//! Which square a table of squares gives for a position.

use std::{fmt, str::FromStr};

use armspan_base::message::literal;

use super::{Cause, Error, Result};

/// Which letter of a square *uu* gives its position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum At {
    /// The first letter.
    Start,
    /// The first letter of the second *u*.
    #[default]
    Center,
    /// The last letter.
    End,
}

/// Which of the squares at a position counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Pick {
    /// The one with the longest arm.
    #[default]
    Longest,
    /// The one with the shortest arm.
    Shortest,
}

/// `Display` and `FromStr` for a choice among names.
macro_rules! named {
    ($choice:ident, $setting:literal, $($variant:ident = $name:literal),+) => {
        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => {
                        let (name, names) = (literal(name), [$($name),+].join(" or "));
                        let template = format!("unknown `{}` '{name}': use {names}", $setting);
                        Err(Error::new(Cause::NotAValue, template))
                    }
                }
            }
        }
    };
}

named!(At, "at", Start = "start", Center = "center", End = "end");
named!(Pick, "pick", Longest = "longest", Shortest = "shortest");
