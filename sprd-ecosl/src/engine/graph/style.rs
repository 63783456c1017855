//! Lines and text, as the backends of Plotters want them described.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, Pos, VPos};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, FontFamily};

use super::scene::{Anchor, Colour, INK};

pub(super) fn opaque(rgb: Colour) -> BackendColor {
    BackendColor { alpha: 1.0, rgb }
}

pub(super) struct Pen {
    pub colour: Colour,
    pub width: u32,
}

impl BackendStyle for Pen {
    fn color(&self) -> BackendColor {
        opaque(self.colour)
    }

    fn stroke_width(&self) -> u32 {
        self.width
    }
}

/// Text for SVG, which leaves its measuring and drawing to the viewer.
pub(super) struct Lettering {
    pub em: f64,
    pub anchor: Anchor,
}

impl BackendTextStyle for Lettering {
    type FontError = Infallible;

    fn color(&self) -> BackendColor {
        opaque(INK)
    }

    /// Plotters takes a font's size to be its line height.
    fn size(&self) -> f64 {
        const LINE_PER_EM: f64 = 1.24;
        self.em * LINE_PER_EM
    }

    fn anchor(&self) -> Pos {
        let side = match self.anchor {
            Anchor::Start => HPos::Left,
            Anchor::Middle => HPos::Center,
            Anchor::End => HPos::Right,
        };
        Pos::new(side, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::SansSerif
    }

    fn layout_box(&self, _text: &str) -> Result<(BackendCoord, BackendCoord), Infallible> {
        Ok(Default::default())
    }

    fn draw<E, Paint: FnMut(i32, i32, BackendColor) -> Result<(), E>>(
        &self,
        _text: &str,
        _at: BackendCoord,
        _paint: Paint,
    ) -> Result<Result<(), E>, Infallible> {
        Ok(Ok(()))
    }
}
