//! The font, DejaVu Sans, which is built into the program.

use std::{borrow::Cow, io};

use ttf_parser::{Face, GlyphId};

use crate::escape;

pub(super) struct Font {
    pub face: Face<'static>,
}

impl Font {
    pub fn embedded() -> io::Result<Self> {
        Face::parse(dejavu::sans::regular(), 0).map(|face| Self { face }).map_err(io::Error::other)
    }

    /// `text` with the characters that the font lacks spelled out.
    pub fn drawable<'a>(&self, text: &'a str) -> Cow<'a, str> {
        escape::spell_out(text, |_, letter| self.face.glyph_index(letter).is_none())
    }

    /// Each glyph with its advance, in font units.
    pub fn glyphs(&self, text: &str) -> impl Iterator<Item = (GlyphId, f32)> {
        let glyphs = text.chars().filter_map(|letter| self.face.glyph_index(letter));
        glyphs.map(|glyph| (glyph, self.face.glyph_hor_advance(glyph).unwrap_or(0).into()))
    }

    /// The pixels to a font unit.
    pub fn scale(&self, size: f32) -> f32 {
        size / f32::from(self.face.units_per_em())
    }

    pub fn width(&self, text: &str, size: f32) -> f32 {
        self.scale(size)
            * self.glyphs(&self.drawable(text)).map(|(_, advance)| advance).sum::<f32>()
    }

    /// `text`, less as much of its middle as it takes to fit in `room` pixels.
    pub fn shorten(&self, text: &str, size: f32, room: f32) -> String {
        const MAX_LETTERS: usize = 300;
        let letters: Vec<char> = text.chars().collect();
        let keeping = |kept: usize| -> String {
            let (head, tail) = (&letters[..kept / 2], &letters[letters.len() - kept.div_ceil(2)..]);
            head.iter().chain((kept < letters.len()).then_some(&'…')).chain(tail).collect()
        };
        let mut shorter = (0..=letters.len().min(MAX_LETTERS)).rev().map(keeping);
        shorter.find(|text| self.width(text, size) <= room).unwrap_or_default()
    }
}

/// The font's licence asks that its notices go with every copy, and so with the program.
#[test]
fn the_font_holds_its_own_notices() {
    let font = String::from_utf8_lossy(Font::embedded().unwrap().face.raw_face().data);
    for notice in ["2003 by Bitstream", "2006 by Tavmjong Bah", "Permission is hereby granted"] {
        assert!(font.contains(notice), "{notice}");
    }
}
