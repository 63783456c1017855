//! Text as pixels, from fonts that are built in, so that a machine needs none of its own.
//!
//! Plotters takes one font for a whole label. This takes each character from DejaVu Sans if that
//! has it, and otherwise from Unifont, which covers Chinese, Japanese, Korean and the rest.

use ab_glyph::{Font as _, FontRef, Glyph, ScaleFont, point};
use unicode_width::UnicodeWidthChar;

/// Unifont's characters are this many dots high, and this many of them are above the baseline.
const BITMAP_HEIGHT: f32 = 16.0;
const BITMAP_ASCENT: f32 = 14.0;

pub(super) struct Font {
    outlines: FontRef<'static>,
    /// The em, in pixels.
    size: f32,
}

impl Font {
    pub fn new(size: f64) -> Font {
        let outlines = FontRef::try_from_slice(dejavu::sans::regular());
        Font { outlines: outlines.expect("DejaVu Sans is a valid font"), size: size as f32 }
    }

    pub fn width(&self, text: &str) -> f64 {
        text.chars().map(|character| f64::from(self.advance(character))).sum()
    }

    /// Paints a text that starts at a point of its baseline. Coverage is from 0 to 1.
    pub fn paint(&self, text: &str, (x, y): (f64, f64), mut paint: impl FnMut(i32, i32, f32)) {
        let mut pen = point(x as f32, y as f32);
        for character in text.chars() {
            match self.glyph(character) {
                Some(glyph) => self.paint_outline(Glyph { position: pen, ..glyph }, &mut paint),
                None => self.paint_bitmap(character, (pen.x, pen.y), &mut paint),
            }
            pen.x += self.advance(character);
        }
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let em = self.outlines.units_per_em()?;
        let scale = self.size * self.outlines.height_unscaled() / em;
        Some(self.outlines.glyph_id(character).with_scale(scale)).filter(|glyph| glyph.id.0 != 0)
    }

    fn advance(&self, character: char) -> f32 {
        match self.glyph(character) {
            Some(glyph) => self.outlines.as_scaled(glyph.scale).h_advance(glyph.id),
            None => self.size * character.width().unwrap_or(1) as f32 / 2.0,
        }
    }

    fn paint_outline(&self, glyph: Glyph, paint: &mut impl FnMut(i32, i32, f32)) {
        let Some(outline) = self.outlines.outline_glyph(glyph) else { return };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, coverage| {
            paint(corner.x as i32 + x as i32, corner.y as i32 + y as i32, coverage);
        });
    }

    fn paint_bitmap(
        &self,
        character: char,
        (x, y): (f32, f32),
        paint: &mut impl FnMut(i32, i32, f32),
    ) {
        let Some(bitmap) = unifont::get_glyph(character).or(unifont::get_glyph('\u{fffd}')) else {
            return;
        };
        let dot = self.size / BITMAP_HEIGHT;
        let (left, top) = (x as i32, (y - BITMAP_ASCENT * dot) as i32);
        for down in 0..self.size as i32 {
            for across in 0..self.size as i32 {
                if bitmap.get_pixel((across as f32 / dot) as usize, (down as f32 / dot) as usize) {
                    paint(left + across, top + down, 1.0);
                }
            }
        }
    }
}
