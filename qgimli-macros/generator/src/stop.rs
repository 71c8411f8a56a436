//! Lets a caller stop the building of a circuit, whose stages have no observer.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::{Error, Result};

thread_local! {
    static WISH: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Once `wish` is set, whatever this thread builds ends with [`Error::Cancelled`] at its next stage.
pub fn stop_this_thread_on(wish: Arc<AtomicBool>) {
    WISH.set(Some(wish));
}

pub fn stop_if_wished() -> Result<()> {
    let is_wished = WISH.with_borrow(|wish| wish.as_ref().is_some_and(|wish| wish.load(Relaxed)));
    if is_wished { Err(Error::Cancelled) } else { Ok(()) }
}
