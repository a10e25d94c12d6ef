//! Catches panics without printing them.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Why guarded code did not return.
pub(crate) enum Unwound {
    /// The checks' own doing: see [`deliberately`].
    Deliberately,
    Panic {
        message: String,
        location: String,
    },
}

struct Deliberate;

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
    static LOCATION: Cell<String> = const { Cell::new(String::new()) };
}

/// Unwinds as a user's closure or destructor would.
pub(crate) fn deliberately() -> ! {
    panic::resume_unwind(Box::new(Deliberate))
}

pub(crate) fn guard<R>(work: impl FnOnce() -> R) -> Result<R, Unwound> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| match info.location() {
            Some(location) if QUIET.get() => LOCATION.set(location.to_string()),
            _ => usual(info),
        }));
    });

    let was_quiet = QUIET.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    QUIET.set(was_quiet);
    outcome.map_err(|payload| {
        if payload.is::<Deliberate>() {
            return Unwound::Deliberately;
        }
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let text = owned.or(payload.downcast_ref::<&str>().copied());
        Unwound::Panic {
            message: text.unwrap_or("no message").to_owned(),
            location: LOCATION.take(),
        }
    })
}

/// `None` if `work` unwound deliberately. Any other panic is an error.
pub(crate) fn survive<R>(work: impl FnOnce() -> R) -> Result<Option<R>, String> {
    match guard(work) {
        Ok(result) => Ok(Some(result)),
        Err(Unwound::Deliberately) => Ok(None),
        Err(Unwound::Panic { message, location }) => {
            Err(format!("panicked at {location}: {message}"))
        }
    }
}

/// Runs a check, and turns a panic into its error.
pub(crate) fn attempt(check: impl FnOnce() -> Result<(), String>) -> Result<(), String> {
    survive(check)?.unwrap_or_else(|| Err("a destructor ran at an unexpected moment".into()))
}
