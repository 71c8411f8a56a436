//! What the unit tests of several folders share, and the tests of the root's files.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::stop::stop_this_thread_on;
use crate::{Arguments, Error, Parameters, Permutation};

/// Arguments are `name=value`, between spaces.
pub(crate) fn variant(arguments: &str) -> Parameters {
    let mut pairs = arguments.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let all = pairs.try_fold(Arguments::new(), |all, (name, value)| all.with(name, value));
    all.unwrap().resolve().unwrap()
}

#[test]
fn building_ends_once_that_is_wished() {
    let (wish, variant) = (Arc::new(AtomicBool::new(false)), variant("design=compact rounds=1"));
    stop_this_thread_on(Arc::clone(&wish));
    assert!(Permutation::new(&variant).is_ok());
    wish.store(true, Relaxed);
    assert_eq!(Permutation::new(&variant).unwrap_err(), Error::Cancelled);
}
