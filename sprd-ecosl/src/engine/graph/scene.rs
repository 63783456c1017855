//! The layout of a graph as a picture, which SVG and PNG share.

use super::Graph;
use super::font::Font;
use super::scale::{Scale, Tick};

pub(super) const WIDTH: f64 = 960.0;
pub(super) const HEIGHT: f64 = 540.0;
pub(super) const FONT_SIZE: f64 = 16.0;
pub(super) const INK: Colour = (0x33, 0x33, 0x33);

const GRID: Colour = (0xe3, 0xe3, 0xe3);
/// Okabe and Ito's colours, which the colour-blind can tell apart.
const PALETTE: [Colour; 7] = [
    (0x00, 0x72, 0xb2),
    (0xd5, 0x5e, 0x00),
    (0x00, 0x9e, 0x73),
    (0xcc, 0x79, 0xa7),
    (0xe6, 0x9f, 0x00),
    (0x56, 0xb4, 0xe9),
    (0x00, 0x00, 0x00),
];

const MARGIN: f64 = 24.0;
const GAP: f64 = 8.0;
const LINE_HEIGHT: f64 = 24.0;
const Y_INTERVALS: u32 = 8;
/// A line with more points than this has no dots, and is thinner.
const MAX_DOTS: usize = 60;

pub(super) type Point = (f64, f64);
/// Red, green and blue.
pub(super) type Colour = (u8, u8, u8);

#[derive(Default)]
pub(super) struct Scene {
    pub strokes: Vec<Stroke>,
    pub dots: Vec<(Point, Colour)>,
    pub labels: Vec<Label>,
}

pub(super) struct Stroke {
    pub points: Vec<Point>,
    pub colour: Colour,
    pub width: f64,
}

pub(super) struct Label {
    pub text: String,
    /// Half way up the text.
    pub at: Point,
    pub anchor: Anchor,
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

impl Scene {
    pub fn of(graph: &Graph) -> Scene {
        let (mut scene, font) = (Scene::default(), Font::new(FONT_SIZE));
        let top = scene.legend(graph, &font) + LINE_HEIGHT + GAP;
        let bottom = HEIGHT - MARGIN - 2.0 * LINE_HEIGHT - GAP;

        let y = Scale::of_y(graph.points().map(|(_, y)| y), Y_INTERVALS);
        let widest_y = y.ticks.iter().map(|tick| font.width(&tick.label)).fold(0.0, f64::max);
        let x = Scale::of_x(graph, |label| (font.width(label) + 2.0 * GAP) / (WIDTH * 0.7));
        // A label at either end of the axis sticks out by half its width.
        let overhang = |tick: Option<&Tick>| tick.map_or(0.0, |t| font.width(&t.label) / 2.0);
        let left = (MARGIN + widest_y + GAP).max(GAP + overhang(x.ticks.first()));
        let right = WIDTH - MARGIN.max(GAP + overhang(x.ticks.last()));
        let across = |place: f64| left + place * (right - left);
        let up = |place: f64| bottom - place * (bottom - top);

        for tick in &y.ticks {
            scene.rule([(left, up(tick.place)), (right, up(tick.place))], GRID);
            scene.label(&tick.label, (left - GAP, up(tick.place)), Anchor::End);
        }
        for tick in &x.ticks {
            scene.rule(
                [(across(tick.place), bottom), (across(tick.place), bottom + GAP / 2.0)],
                INK,
            );
            scene.label(&tick.label, (across(tick.place), bottom + 2.0 * GAP), Anchor::Middle);
        }
        scene.rule([(left, top), (left, bottom)], INK);
        scene.rule([(left, bottom), (right, bottom)], INK);
        scene.label(&graph.x_title, (across(0.5), HEIGHT - MARGIN - GAP), Anchor::Middle);

        for (series, &colour) in graph.series.iter().zip(PALETTE.iter().cycle()) {
            let points = series.points.iter().map(|p| (across(x.place(p.0)), up(y.place(p.1))));
            let is_sparse = series.points.len() <= MAX_DOTS;
            if is_sparse {
                scene.dots.extend(points.clone().map(|point| (point, colour)));
            }
            let width = if is_sparse { 2.0 } else { 1.25 };
            scene.strokes.push(Stroke { points: thinned(points), colour, width });
        }
        scene
    }

    /// Names the lines above the plot, and gives the height of its last row.
    fn legend(&mut self, graph: &Graph, font: &Font) -> f64 {
        const SAMPLE: f64 = 20.0;
        let (mut x, mut y) = (MARGIN, MARGIN);
        for (series, &colour) in graph.series.iter().zip(PALETTE.iter().cycle()) {
            let width = SAMPLE + GAP + font.width(&series.title);
            if x + width > WIDTH - MARGIN && y < HEIGHT / 3.0 {
                (x, y) = (MARGIN, y + LINE_HEIGHT);
            }
            self.strokes.push(Stroke { points: vec![(x, y), (x + SAMPLE, y)], colour, width: 3.0 });
            self.label(&series.title, (x + SAMPLE + GAP, y), Anchor::Start);
            x += width + MARGIN;
        }
        y
    }

    fn rule(&mut self, ends: [Point; 2], colour: Colour) {
        self.strokes.push(Stroke { points: ends.into(), colour, width: 1.0 });
    }

    fn label(&mut self, text: &str, at: Point, anchor: Anchor) {
        self.labels.push(Label { text: text.into(), at, anchor });
    }
}

/// Of each run of points in one column of pixels, keeps the four that decide how it looks.
fn thinned(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let (mut kept, mut points) = (Vec::new(), points.peekable());
    while let Some(first) = points.next() {
        let [mut highest, mut lowest, mut last] = [first; 3];
        while let Some(point) = points.next_if(|point| point.0.round() == first.0.round()) {
            last = point;
            highest = if point.1 < highest.1 { point } else { highest };
            lowest = if point.1 > lowest.1 { point } else { lowest };
        }
        let (earlier, later) =
            if highest.0 <= lowest.0 { (highest, lowest) } else { (lowest, highest) };
        kept.extend([first, earlier, later, last]);
    }
    kept.dedup();
    kept
}
