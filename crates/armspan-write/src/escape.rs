//! Keeping names and letters from being read as a format's own syntax.

use std::borrow::Cow;

use armspan::Alphabet;

use super::digits::Print;

/// Stands for a record with no name, as no format allows an empty one.
const NO_NAME: &str = ".";

/// Whether a character could end a field or a line, or steer a terminal.
fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// The backslash form of a character.
pub(super) fn spelled_out(letter: char) -> String {
    match (letter, u32::from(letter)) {
        ('\t' | '\n' | '\r' | '\\', _) => letter.escape_default().to_string(),
        (_, code @ ..0x80) => format!("\\x{code:02x}"),
        (_, code @ ..0x1_0000) => format!("\\u{code:04x}"),
        (_, code) => format!("\\U{code:08x}"),
    }
}

/// `text` with the characters that `is_special` picks, by byte offset, spelled out.
pub(super) fn spell_out(text: &str, is_special: impl Fn(usize, char) -> bool) -> Cow<'_, str> {
    if !text.char_indices().any(|(at, letter)| is_special(at, letter)) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for (at, letter) in text.char_indices() {
        if is_special(at, letter) {
            escaped += &spelled_out(letter);
        } else {
            escaped.push(letter);
        }
    }
    Cow::Owned(escaped)
}

/// Whether all bytes are printable ASCII. This is the common case, and has no early exit to
/// keep it from being vectorized.
fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |plain, &byte| plain & matches!(byte, b' '..=b'~') & (byte != b'\\'))
}

/// A name with no control characters. Backslashes stay, since other tools must
/// find the name in the genome.
pub(super) fn name(name: &str) -> Cow<'_, str> {
    match name {
        "" => Cow::Borrowed(NO_NAME),
        _ if is_plain(name.as_bytes()) => Cow::Borrowed(name),
        _ => spell_out(name, |_, letter| is_unsafe(letter)),
    }
}

/// The rest of a FASTA header. Tabs stay, and so does the Ctrl-A with which NCBI joins headers.
pub(super) fn description(text: &str) -> Cow<'_, str> {
    spell_out(text, |_, letter| is_unsafe(letter) && !matches!(letter, '\t' | '\x01'))
}

/// A name that can start a line, where `#` would make the line a comment.
pub(super) fn leading_name(raw: &str) -> Cow<'_, str> {
    if raw.starts_with('#') {
        spell_out(raw, |at, letter| at == 0 || is_unsafe(letter))
    } else {
        name(raw)
    }
}

/// A [`leading_name`], with its first character spelled out if it `is_special`.
fn guarded_name(raw: &str, is_special: bool) -> Cow<'_, str> {
    if is_special {
        spell_out(raw, |at, letter| at == 0 || is_unsafe(letter))
    } else {
        leading_name(raw)
    }
}

/// The name of a record in `tsv`, which other tools should find in the genome unless it is a formula.
pub(super) fn tsv_name(raw: &str) -> Cow<'_, str> {
    guarded_name(raw, is_formula(raw.as_bytes()))
}

/// The name of a record in a summary, where nothing but text may come of it.
pub(super) fn summary_name(raw: &str) -> Cow<'_, str> {
    guarded_name(raw, raw.starts_with(['=', '+', '-', '@', '"']))
}

/// Whether a spreadsheet could run a field as a formula. After a sign, a plain name such as `-35box`
/// computes nothing.
#[inline]
pub(super) fn is_formula(field: &[u8]) -> bool {
    match field.trim_ascii_start() {
        [b'A'..=b'z', ..] => false,
        [b'"', rest @ ..] => matches!(rest.trim_ascii_start(), [b'=' | b'+' | b'-' | b'@', ..]),
        [b'=' | b'@', _, ..] => true,
        [b'+' | b'-', rest @ ..] => {
            let is_plain =
                rest.iter().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(byte));
            let is_sum = rest.contains(&b'-') && rest.iter().any(u8::is_ascii_digit);
            !is_plain || is_sum && !rest.iter().any(u8::is_ascii_alphabetic)
        }
        _ => false,
    }
}

/// [`letters`], with the first spelled out if it `is_special`. It is then ASCII.
#[inline]
pub(super) fn letters_after(out: &mut Vec<u8>, all: &[u8], alphabet: Alphabet, is_special: bool) {
    // The search has refused all but printable letters in these.
    if !is_special && matches!(alphabet, Alphabet::Dna | Alphabet::Protein) {
        return out.extend_from_slice(all);
    }
    let (first, rest) = all.split_at(is_special.into());
    first.iter().for_each(|&first| _ = out.text(spelled_out(first.into())));
    letters(out, rest, alphabet == Alphabet::Text);
}

/// Appends letters with backslash escapes. They are characters if `is_text`, else bytes.
pub(super) fn letters(out: &mut Vec<u8>, letters: &[u8], is_text: bool) {
    let is_special = |letter| letter == '\\' || is_unsafe(letter);
    if is_plain(letters) {
        out.text(letters);
    } else if is_text {
        let text = String::from_utf8_lossy(letters);
        out.text(spell_out(&text, |_, letter| is_special(letter)).as_bytes());
    } else {
        for &byte in letters {
            match char::from(byte) {
                _ if !byte.is_ascii() => out.text("\\x").text(hex(byte).map(|d| d | 0x20)),
                letter if is_special(letter) => out.text(spelled_out(letter)),
                _ => out.text([byte]),
            };
        }
    }
}

/// Appends a JSON string. Bytes become the characters U+0000 to U+00FF.
pub(super) fn json(out: &mut Vec<u8>, letters: &[u8], is_text: bool) {
    let text = if is_text || letters.is_ascii() {
        String::from_utf8_lossy(letters)
    } else {
        letters.iter().copied().map(char::from).collect()
    };
    out.push(b'"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' | '\t' | '\n' | '\r' => out.extend(letter.escape_default().map(|c| c as u8)),
            _ if is_unsafe(letter) => out.extend(format!("\\u{:04x}", u32::from(letter)).bytes()),
            _ => out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    out.push(b'"');
}

/// Appends the first column of GFF3, which allows few characters.
pub(super) fn gff_name(out: &mut Vec<u8>, name: &str) {
    let name = if name.is_empty() { NO_NAME } else { name };
    percent(out, name.as_bytes(), |byte| {
        byte.is_ascii_alphanumeric() || b".:^*$@!+_?-|".contains(&byte)
    });
}

/// Appends the value of a GFF3 attribute. Only what the format reserves may be encoded, and what is
/// no UTF-8 must be. The value is characters if `is_text`, else bytes.
pub(super) fn gff_value(out: &mut Vec<u8>, value: &[u8], is_text: bool) {
    let is_allowed = |byte: u8| matches!(byte, b' '..=b'~') && !b";=%&,".contains(&byte);
    if !is_text {
        return percent(out, value, is_allowed);
    }
    for letter in String::from_utf8_lossy(value).chars() {
        let is_printable = !letter.is_ascii() && !letter.is_control();
        percent(out, letter.encode_utf8(&mut [0; 4]).as_bytes(), |byte| {
            is_printable || is_allowed(byte)
        });
    }
}

fn percent(out: &mut Vec<u8>, bytes: &[u8], is_allowed: impl Fn(u8) -> bool) {
    for &byte in bytes {
        if is_allowed(byte) {
            out.push(byte);
        } else {
            out.text("%").text(hex(byte));
        }
    }
}

fn hex(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(print: impl FnOnce(&mut Vec<u8>)) -> String {
        let mut out = Vec::new();
        print(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn names_change_only_where_a_line_would_break() {
        assert_eq!(leading_name("a;b=%\"é\\#"), "a;b=%\"é\\#");
        assert_eq!(leading_name("#1#\t\n\u{1b}\u{2028}"), r"\x231#\t\n\x1b\u2028");
        assert_eq!(leading_name(""), ".");
    }

    #[test]
    fn letters_are_characters_or_bytes() {
        let word = "é\\\t\0".as_bytes();
        assert_eq!(printed(|out| letters(out, word, true)), r"é\\\t\x00");
        assert_eq!(printed(|out| letters(out, word, false)), r"\xc3\xa9\\\t\x00");
        assert_eq!(printed(|out| json(out, word, true)), r#""é\\\t\u0000""#);
        assert_eq!(printed(|out| json(out, b"\"\xff", false)), r#""\"ÿ""#);
    }

    #[test]
    fn gff_is_percent_encoded() {
        assert_eq!(printed(|out| gff_name(out, ">#a|1 é")), "%3E%23a|1%20%C3%A9");
        assert_eq!(printed(|out| gff_value(out, b"a;=%&,\t#", true)), "a%3B%3D%25%26%2C%09#");
        assert_eq!(printed(|out| gff_value(out, "\"é \u{85}".as_bytes(), true)), "\"é %C2%85");
        assert_eq!(printed(|out| gff_value(out, "é".as_bytes(), false)), "%C3%A9");
    }

    #[test]
    fn formulas_stay_text() {
        for formula in ["=1+1", "@SUM(1,2)", "-1+1", "+1-1", "-cmd|'x'!A0", "\"=1\""] {
            assert!(tsv_name(formula).starts_with("\\x"), "{formula}");
        }
        for plain in ["-35box", "+2", "-35", "a=1", "-", "--AC-"] {
            assert_eq!(tsv_name(plain), plain);
        }
        assert_eq!(["-35box", "+2", "chr1"].map(summary_name), [r"\x2d35box", r"\x2b2", "chr1"]);
    }
}
