//! A bar that shows how much of a large file has been loaded. Only a terminal sees it.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Loading that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Progress {
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Progress {
        Progress { started: Instant::now(), bar: None }
    }

    /// Shows a file's name and the share that is done, or erases the bar.
    pub fn show(&mut self, state: Option<(&str, f64)>) {
        match state {
            None => self.bar = None,
            Some(_) if self.started.elapsed() < PATIENCE => {}
            Some((name, share)) => {
                self.bar.get_or_insert_with(|| bar(name)).set_position((share * 100.0) as u64);
            }
        }
    }
}

fn bar(name: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30.green} {pos:>3}% {wide_msg}");
    ProgressBar::new(100)
        .with_style(style.expect("the template is valid"))
        .with_message(format!("Loading {name}"))
        .with_finish(ProgressFinish::AndClear)
}
