//! A graph in Braille characters.

use std::fmt;

use drawille::Canvas;
use unicode_width::UnicodeWidthStr;

use super::scale::Scale;
use super::{Graph, Series};

/// The size of the plot in characters. With its labels it fits in 80 columns.
const COLUMNS: usize = 62;
const ROUGH_ROWS: usize = 15;
const Y_INTERVALS: u32 = 5;

/// The dots in one character.
const DOTS_ACROSS: usize = 2;
const DOTS_DOWN: usize = 4;

/// Lines without colour could not be told apart, so each has a plot of its own, over one x axis.
impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let x = Scale::of_x(self, |label| (label.width() + 2) as f64 / COLUMNS as f64);
        let y_of = |series: &Series| Scale::of_y(series.points.iter().map(|p| p.1), Y_INTERVALS);
        let ys: Vec<_> = self.series.iter().map(y_of).collect();
        let margin = ys.iter().flat_map(|y| &y.ticks).map(|tick| tick.label.len()).max();
        let margin = margin.unwrap_or(0) + 1;
        for (series, y) in self.series.iter().zip(&ys) {
            writeln!(f, "{:margin$}{}", "", series.title)?;
            plot(f, series, &x, y, margin)?;
            x_axis(f, &x, margin)?;
        }
        let indent = margin + 1 + COLUMNS.saturating_sub(self.x_title.width()) / 2;
        writeln!(f, "{:indent$}{}", "", self.x_title)
    }
}

fn plot(
    f: &mut fmt::Formatter,
    series: &Series,
    x: &Scale,
    y: &Scale,
    margin: usize,
) -> fmt::Result {
    // Each tick falls on a row.
    let intervals = y.ticks.len().saturating_sub(1).max(1);
    let last_row = intervals * (ROUGH_ROWS / intervals).max(1);
    let down = |place: f64, steps: usize| ((1.0 - place) * steps as f64).round() as usize;
    let dot = |&(across, up): &(f64, f64)| {
        let dots_down = down(y.place(up), last_row * DOTS_DOWN) + DOTS_DOWN / 2;
        (dots_across(x.place(across)) as u32, dots_down as u32)
    };

    let mut canvas = Canvas::new(0, (last_row * DOTS_DOWN) as u32);
    let mut from = dot(&series.points[0]);
    for to in series.points.iter().map(dot) {
        canvas.line(from.0, from.1, to.0, to.1);
        from = to;
    }
    for (row, dots) in canvas.rows().iter().enumerate() {
        match y.ticks.iter().find(|tick| down(tick.place, last_row) == row) {
            Some(tick) => write!(f, "{:>1$} ┤", tick.label, margin - 1)?,
            None => write!(f, "{:margin$}│", "")?,
        }
        writeln!(f, "{}", dots.trim_end())?;
    }
    Ok(())
}

fn dots_across(place: f64) -> usize {
    (place * (COLUMNS * DOTS_ACROSS - 1) as f64).round() as usize
}

fn x_axis(f: &mut fmt::Formatter, x: &Scale, margin: usize) -> fmt::Result {
    let mut rule = ['─'; COLUMNS];
    let mut labels = String::new();
    for tick in &x.ticks {
        let column = dots_across(tick.place) / DOTS_ACROSS;
        rule[column] = '┬';
        let centred = (margin + 1 + column).saturating_sub(tick.label.width() / 2);
        let gap = centred.saturating_sub(labels.width()).max(usize::from(!labels.is_empty()));
        labels += &" ".repeat(gap);
        labels += &tick.label;
    }
    writeln!(f, "{:margin$}└{}\n{labels}", "", String::from_iter(rule))
}
