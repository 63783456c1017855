//! Putting off the signals that end a process while there are temporary files to remove.

use std::ffi::c_int;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag, low_level};

/// Ctrl-C, `kill`, a closed terminal, Ctrl-\ and the limit of `ulimit -f`.
#[cfg(unix)]
const DEFERRED: &[c_int] =
    &[consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT, consts::SIGXFSZ];
#[cfg(not(unix))]
const DEFERRED: &[c_int] = &[consts::SIGINT, consts::SIGTERM];

/// A signal that came while it was deferred.
#[derive(Clone, Copy, Debug)]
pub struct Signal(c_int);

impl Signal {
    pub fn number(self) -> c_int {
        self.0
    }

    /// Ends the process by this signal, so that a shell's loop stops too.
    pub fn resume(self) -> ExitCode {
        let _ = low_level::emulate_default_handler(self.0);
        ExitCode::FAILURE
    }
}

struct Handlers {
    /// Whether a signal ends the process at once, as it would with no handler.
    immediate: Arc<AtomicBool>,
    /// The number of the signal that came, or 0.
    pending: Arc<AtomicUsize>,
}

static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers = Handlers { immediate: Arc::new(true.into()), pending: Arc::default() };
    for &signal in DEFERRED.iter().filter(|&&signal| !is_ignored(signal)) {
        // Without a handler an interruption leaves a temporary file, which is no reason not to start.
        let _ = flag::register_conditional_default(signal, handlers.immediate.clone())
            .and_then(|_| flag::register_usize(signal, handlers.pending.clone(), signal as usize));
    }
    handlers
});

/// Runs `work`, during which a signal is only noted, and then fails if one came. Long work calls [`check`] often.
///
/// Calls may nest, but only one thread at a time may make them.
pub fn defer<T, E: From<Signal>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let was_immediate = HANDLERS.immediate.swap(false, SeqCst);
    let result = work();
    HANDLERS.immediate.store(was_immediate, SeqCst);
    check()?;
    result
}

/// Fails if a signal has been deferred.
pub fn check() -> Result<(), Signal> {
    match HANDLERS.pending.load(SeqCst) {
        0 => Ok(()),
        signal => Err(Signal(signal as c_int)),
    }
}

/// Whether the parent has set the signal to be ignored, as `nohup` does. Asking `sigaction` would need `unsafe`.
#[cfg(unix)]
pub fn is_ignored(signal: c_int) -> bool {
    use std::process::{Command, Stdio};

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    if let Some(mask) = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        return mask & (1 << (signal - 1)) != 0;
    }
    // Only Linux has that file. Elsewhere a child shows the answer, since it inherits what is ignored.
    let mut child = Command::new("/bin/sh");
    child.arg("-c").arg(format!("ulimit -c 0; kill -{signal} $$"));
    child.stdin(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

#[cfg(not(unix))]
pub fn is_ignored(_: c_int) -> bool {
    false
}
