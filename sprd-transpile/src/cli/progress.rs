//! A line that shows that slow work is going on. Only a terminal sees it.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The line is erased when this is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start(activity: String) -> Progress {
        let style = ProgressStyle::with_template("{spinner:.green} {elapsed:>3} {wide_msg}")
            .expect("the template is valid");
        let bar = ProgressBar::new_spinner()
            .with_style(style)
            .with_message(activity)
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Progress(bar)
    }

    pub fn set(&self, activity: String) {
        self.0.set_message(activity);
    }

    /// Leaves `outcome` in the line's place.
    pub fn finish(self, outcome: &str) {
        self.0.println(format!("{outcome} in {:.1} s", self.0.elapsed().as_secs_f64()));
    }
}
