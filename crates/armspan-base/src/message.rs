//! Messages that name settings, for a front end to word as flags, keywords or methods.
//!
//! A *template* is a message with each setting between backticks, by the name of its Rust
//! method and perhaps with a value: ``raise `max_gap` `` or ``use `alphabet=protein` ``. Text
//! that comes from the user goes through [`literal`], so that it is never taken for a setting.

/// `text` as a part of a template that stands for itself.
pub fn literal(text: &str) -> String {
    text.replace('`', "``")
}

/// `template` with each setting and its value replaced by what `spell` makes of them.
pub fn worded(template: &str, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let (mut message, mut rest) = (String::new(), template);
    while let Some((before, (setting, after))) =
        rest.split_once('`').and_then(|(before, after)| Some((before, after.split_once('`')?)))
    {
        message += before;
        message += &match setting.split_once('=') {
            _ if setting.is_empty() => "`".into(),
            Some((name, value)) => spell(name, Some(value)),
            None => spell(setting, None),
        };
        rest = after;
    }
    message + rest
}

/// A setting as a Rust program writes it.
pub fn as_method(name: &str, value: Option<&str>) -> String {
    let variant = |value: &str| value[..1].to_uppercase() + &value[1..];
    match (name, value) {
        ("names", Some(value)) => format!("Names::{}", variant(value)),
        ("alphabet", Some(value)) => format!("Alphabet::{}", variant(value)),
        ("kind", Some(value)) => format!("Kind::{}", variant(value)),
        (_, Some("inf")) => format!("{name}(usize::MAX)"),
        _ => format!("{name}({})", value.unwrap_or_default()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_are_spelled_and_the_text_of_users_is_not() {
        let template = format!("'{}': raise `max_gap`, or use `kind=mirror`", literal("`a=b` `"));
        assert_eq!(worded(&template, as_method), "'`a=b` `': raise max_gap(), or use Kind::Mirror");
    }
}
