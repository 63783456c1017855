//! Lines that show that slow work is going on. Only a terminal sees them, and each is erased when it is dropped.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};

/// The line that was started last. It may have been dropped since.
static NEWEST: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// Erases any line of progress while `print` writes to standard error.
pub(crate) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    match NEWEST.lock().ok().and_then(|newest| newest.as_ref()?.upgrade()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// A spinner, for work of unknown length.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start(activity: String) -> Progress {
        let bar = styled(ProgressBar::new_spinner(), "{spinner:.green} {elapsed:>3} {wide_msg}");
        bar.set_message(activity);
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

/// A bar that shows how much of a large file has been loaded.
pub struct Loading {
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Loading {
    /// Loading that ends sooner than this shows nothing.
    const PATIENCE: Duration = Duration::from_millis(200);

    pub fn start() -> Loading {
        Loading { started: Instant::now(), bar: None }
    }

    /// Shows a file's name and the share that is done, or erases the bar.
    pub fn show(&mut self, state: Option<(&str, f64)>) {
        match state {
            None => self.bar = None,
            Some(_) if self.started.elapsed() < Loading::PATIENCE => {}
            Some((name, share)) => {
                let bar = self.bar.get_or_insert_with(|| {
                    styled(ProgressBar::new(100), "{bar:30.green} {pos:>3}% {wide_msg}")
                });
                bar.set_message(format!("Loading {name}"));
                bar.set_position((share * 100.0) as u64);
            }
        }
    }
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    if let Ok(mut newest) = NEWEST.lock() {
        *newest = Some(bar.downgrade());
    }
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
