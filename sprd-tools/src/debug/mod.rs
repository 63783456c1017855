//! The debugger, without its screen.
//!
//! A [`Session`] moves a machine through its ticks in both directions, on a [`Console`] of its own. A [`Debugger`] adds
//! the cursor and the commands. [`Lines`], [`Probe`] and [`Detail`] say what there is to show.

mod condition;
mod console;
mod debugger;
mod detail;
mod lines;
mod probe;
mod session;

pub use self::condition::Condition;
pub use self::console::{Console, Input};
pub use self::debugger::{Debugger, Motion};
pub use self::detail::Detail;
pub use self::lines::Lines;
pub use self::probe::{Preview, Probe};
pub use self::session::{Change, Session, State};
