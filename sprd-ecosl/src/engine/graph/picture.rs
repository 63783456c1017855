//! A graph as SVG or PNG.

use plotters_backend::{DrawingBackend, DrawingErrorKind};
use plotters_bitmap::BitMapBackend;
use plotters_svg::SVGBackend;

use super::Graph;
use super::font::Font;
use super::scene::{Anchor, Colour, FONT_SIZE, HEIGHT, INK, Point, Scene, WIDTH};
use super::style::{Lettering, Pen, opaque};

/// Plotters draws on whole pixels, so both formats are drawn this many times larger than the scene.
const ZOOM: f64 = 4.0;
const SIZE: (u32, u32) = ((WIDTH * ZOOM) as u32, (HEIGHT * ZOOM) as u32);

/// A line with more segments than this is a hairline in a PNG, which is many times faster.
const MAX_THICK_SEGMENTS: usize = 10_000;

const IN_MEMORY: &str = "drawing into memory does not fail";

type Drawn<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

impl Graph {
    /// The graph as an SVG file of 960 by 540.
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        let canvas = SVGBackend::with_string(&mut svg, SIZE);
        draw_svg(&Scene::of(self), canvas).expect(IN_MEMORY);
        // The view box keeps the zoomed size.
        let zoomed = format!(r#"width="{}" height="{}""#, SIZE.0, SIZE.1);
        svg.replacen(&zoomed, &format!(r#"width="{WIDTH}" height="{HEIGHT}""#), 1)
    }

    /// The graph as a PNG file of 1920 by 1080 pixels.
    pub fn to_png(&self) -> Vec<u8> {
        let mut pixels = vec![u8::MAX; SIZE.0 as usize * SIZE.1 as usize * 3];
        let canvas = BitMapBackend::with_buffer(&mut pixels, SIZE);
        draw_bitmap(&Scene::of(self), canvas).expect(IN_MEMORY);

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, SIZE.0 / 2, SIZE.1 / 2);
        encoder.set_color(png::ColorType::Rgb);
        let write = |mut writer: png::Writer<_>| writer.write_image_data(&halved(&pixels));
        encoder.write_header().and_then(write).expect(IN_MEMORY);
        file
    }
}

fn zoomed(&(x, y): &Point) -> (i32, i32) {
    ((x * ZOOM).round() as i32, (y * ZOOM).round() as i32)
}

fn draw_dots<B: DrawingBackend>(scene: &Scene, canvas: &mut B) -> Drawn<B> {
    for (at, colour) in &scene.dots {
        canvas.draw_circle(zoomed(at), (3.0 * ZOOM) as u32, &opaque(*colour), true)?;
    }
    Ok(())
}

fn draw_svg<B: DrawingBackend>(scene: &Scene, mut canvas: B) -> Drawn<B> {
    const WHITE: Colour = (u8::MAX, u8::MAX, u8::MAX);
    canvas.draw_rect((0, 0), (SIZE.0 as i32, SIZE.1 as i32), &opaque(WHITE), true)?;
    for stroke in &scene.strokes {
        let pen = Pen { colour: stroke.colour, width: (stroke.width * ZOOM) as u32 };
        canvas.draw_path(stroke.points.iter().map(zoomed), &pen)?;
    }
    draw_dots(scene, &mut canvas)?;
    for label in &scene.labels {
        let lettering = Lettering { em: FONT_SIZE * ZOOM, anchor: label.anchor };
        canvas.draw_text(&label.text, &lettering, zoomed(&label.at))?;
    }
    canvas.present()
}

fn draw_bitmap<B: DrawingBackend>(scene: &Scene, mut canvas: B) -> Drawn<B> {
    for stroke in &scene.strokes {
        let is_thick = stroke.points.len() <= MAX_THICK_SEGMENTS;
        let width = if is_thick { (stroke.width * ZOOM) as u32 } else { 1 };
        let pen = Pen { colour: stroke.colour, width };
        // One path would have a long spike at each sharp corner.
        for [from, to] in stroke.points.array_windows() {
            canvas.draw_path([zoomed(from), zoomed(to)], &pen)?;
        }
    }
    draw_dots(scene, &mut canvas)?;
    let font = Font::new(FONT_SIZE * ZOOM);
    let mut ink = Vec::new();
    for label in &scene.labels {
        let before = match label.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => font.width(&label.text) / 2.0,
            Anchor::End => font.width(&label.text),
        };
        let baseline = (label.at.0 * ZOOM - before, (label.at.1 + FONT_SIZE * 0.35) * ZOOM);
        font.paint(&label.text, baseline, |x, y, coverage| ink.push(((x, y), coverage)));
    }
    ink.into_iter()
        .try_for_each(|(at, coverage)| canvas.draw_pixel(at, opaque(INK).mix(coverage.into())))
}

/// Averages each square of four pixels, which smooths the edges of lines.
fn halved(pixels: &[u8]) -> Vec<u8> {
    let row_bytes = SIZE.0 as usize * 3;
    let mut halved = Vec::with_capacity(pixels.len() / 4);
    for two_rows in pixels.chunks_exact(2 * row_bytes) {
        let (upper, lower) = two_rows.split_at(row_bytes);
        for (a, b) in upper.as_chunks::<6>().0.iter().zip(lower.as_chunks::<6>().0) {
            let mean =
                |i: usize| (a[i] as u16 + a[i + 3] as u16 + b[i] as u16 + b[i + 3] as u16) / 4;
            halved.extend_from_slice(&[mean(0) as u8, mean(1) as u8, mean(2) as u8]);
        }
    }
    halved
}
