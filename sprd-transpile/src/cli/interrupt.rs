//! Putting off Ctrl-C and `kill` while there are temporary files to remove.

use std::ffi::c_int;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::failure::{Failure, Result};

struct Handlers {
    /// Whether a signal ends the process at once, as it would with no handler.
    immediate: Arc<AtomicBool>,
    /// The number of the signal that came, or 0.
    pending: Arc<AtomicUsize>,
}

static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers = Handlers { immediate: Arc::new(true.into()), pending: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // Without a handler an interruption leaves a temporary file, which is no reason not to start.
        let _ = flag::register_conditional_default(signal, handlers.immediate.clone())
            .and_then(|_| flag::register_usize(signal, handlers.pending.clone(), signal as usize));
    }
    handlers
});

/// While one lives, a signal is only noted. Its holder calls [`Deferral::check`] often.
pub struct Deferral {
    was_immediate: bool,
}

impl Deferral {
    pub fn begin() -> Deferral {
        Deferral { was_immediate: HANDLERS.immediate.swap(false, SeqCst) }
    }

    /// Fails if a signal has come.
    pub fn check(&self) -> Result<()> {
        match HANDLERS.pending.load(SeqCst) {
            0 => Ok(()),
            signal => Err(Failure::Interrupted(Signal(signal as c_int))),
        }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        HANDLERS.immediate.store(self.was_immediate, SeqCst);
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Signal(c_int);

impl Signal {
    /// Ends the process by this signal, so that a shell's loop stops too.
    pub fn resume(self) -> ExitCode {
        let _ = low_level::emulate_default_handler(self.0);
        ExitCode::FAILURE
    }
}
