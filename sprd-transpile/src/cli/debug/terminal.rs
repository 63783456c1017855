//! The real terminal: taken over, polled for keys, and given back however the process ends.

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};
use crossterm::{cursor, execute};

use super::app::{App, Motion};
use super::view;

/// A running program is drawn, and the keys are looked at, at least this often.
const FRAME: Duration = Duration::from_millis(50);
const ANIMATION_FRAME: Duration = Duration::from_millis(150);
const IDLE: Duration = Duration::from_secs(60);
/// With no time at all, a poll would not look for keys.
const GLANCE: Duration = Duration::from_millis(1);

pub fn run(app: &mut App<'_>) -> io::Result<()> {
    #[cfg(unix)]
    restore_on_signals()?;
    let _restorer = Restorer;
    // This also restores the terminal before a panic's message.
    let mut terminal = ratatui::try_init()?;
    while !app.has_quit {
        let start = Instant::now();
        // Keys that are waiting, as in a paste, need no frame each.
        if app.motion != Motion::Paused || !event::poll(GLANCE)? {
            terminal.draw(|frame| view::draw(frame, app))?;
        }
        // A sheet that is slow to draw still gets as much time to run.
        let slice = FRAME.max(start.elapsed());
        let wait = match app.motion {
            Motion::Paused => IDLE,
            Motion::Animating => ANIMATION_FRAME,
            Motion::Running | Motion::Seeking(_) => GLANCE,
        };
        if event::poll(wait)?
            && let Event::Key(key) = event::read()?
            && !key.is_release()
        {
            app.press(key);
        }
        app.advance(slice);
    }
    Ok(())
}

struct Restorer;

impl Drop for Restorer {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    // A terminal that refuses has gone, and needs nothing more.
    let _ = ratatui::try_restore();
    let _ = execute!(io::stdout(), cursor::Show);
}

/// A thread of its own sees a signal also in the middle of a long tick.
#[cfg(unix)]
fn restore_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let wait = move || {
        for signal in signals.forever() {
            let _no_more_drawing = io::stdout().lock();
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}
