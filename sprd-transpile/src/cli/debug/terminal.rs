//! The real terminal: taken over, polled for keys, and given back however the process ends or stops.

use std::time::{Duration, Instant};
use std::{env, io};

use crossterm::event::{self, Event};
use crossterm::{cursor, execute};
use ratatui::DefaultTerminal;
use ratatui::buffer::Buffer;
use ratatui::style::Color;
use sprd_tools::debug::Motion;

use super::app::App;
use super::keys::{Key, Keyboard};
use super::view;

/// A running program is drawn, and the keys are looked at, at least this often.
const FRAME: Duration = Duration::from_millis(50);
const ANIMATION_FRAME: Duration = Duration::from_millis(150);
const IDLE: Duration = Duration::from_secs(60);
/// With no time at all, a poll would not look for keys.
const GLANCE: Duration = Duration::from_millis(1);

/// Whether the terminal says that it cannot move its cursor.
pub fn is_dumb() -> bool {
    env::var_os("TERM").is_some_and(|name| name == "dumb")
}

pub fn run(app: &mut App<'_>) -> io::Result<()> {
    #[cfg(unix)]
    restore_on_signals()?;
    let _restorer = Restorer;
    // This also restores the terminal before a panic's message.
    let mut terminal = ratatui::try_init()?;
    let mut keyboard = Keyboard::default();
    let has_colour = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    loop {
        let start = Instant::now();
        // Keys that are waiting, as in a paste, need no frame each.
        if app.debugger.motion != Motion::Paused || !event::poll(GLANCE)? {
            terminal.draw(|frame| {
                view::draw(frame, app);
                if !has_colour {
                    remove_colour(frame.buffer_mut());
                }
            })?;
        }
        // A sheet that is slow to draw still gets as much time to run.
        let slice = FRAME.max(start.elapsed());
        let wait = match app.debugger.motion {
            Motion::Paused => IDLE,
            Motion::Animating => ANIMATION_FRAME,
            Motion::Running | Motion::Seeking(_) => GLANCE,
        };
        if event::poll(wait)?
            && let Event::Key(event) = event::read()?
        {
            match keyboard.key(event) {
                Some(Key::Interrupt) => return Ok(()),
                Some(Key::Suspend) => suspend(&mut terminal)?,
                Some(Key::EndOfInput) => app.end_input(),
                Some(Key::Plain(code)) if app.quits_on(code) => return Ok(()),
                Some(Key::Plain(code)) => app.press(code),
                None => {}
            }
        }
        app.advance(slice);
    }
}

/// Under `NO_COLOR` crossterm writes each change of colour as a reset, which would end reverse video and bold as well.
fn remove_colour(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        cell.set_fg(Color::Reset).set_bg(Color::Reset);
    }
}

/// Stops the job as Ctrl-Z does outside raw mode, and takes the terminal again when the job goes on.
#[cfg(unix)]
fn suspend(terminal: &mut DefaultTerminal) -> io::Result<()> {
    use crossterm::terminal::{EnterAlternateScreen, enable_raw_mode};
    use ratatui::backend::CrosstermBackend;
    use rustix::process::{Signal, kill_current_process_group};

    restore();
    kill_current_process_group(Signal::TSTP)?;
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen)?;
    // The screen is blank now, as a new `Terminal` takes it to be.
    *terminal = DefaultTerminal::new(CrosstermBackend::new(io::stdout()))?;
    Ok(())
}

#[cfg(not(unix))]
fn suspend(_terminal: &mut DefaultTerminal) -> io::Result<()> {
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
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let _no_more_drawing = io::stdout().lock();
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
