//! Long work runs on a thread of its own, so that other Python threads go on and Ctrl-C is heard.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use qgimli_synth::Error;
use qgimli_synth::request::{Observer, Remark};

use crate::errors::{raised, with_keywords};

const PATIENCE: Duration = Duration::from_millis(30);

/// Each with whether it is a warning rather than a note.
pub type Remarks = Vec<(bool, String)>;

#[derive(Default)]
struct Listener {
    remarks: Mutex<Remarks>,
    is_cancelled: Arc<AtomicBool>,
}

impl Observer for Listener {
    fn remark(&self, kind: Remark, text: &str) {
        let mut remarks = self.remarks.lock().unwrap_or_else(PoisonError::into_inner);
        remarks.push((kind == Remark::Warning, with_keywords(text)));
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

/// After Ctrl-C this returns at once, and the thread ends at the work's next step.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&dyn Observer) -> Result<T, Error> + Send + 'static,
) -> PyResult<(T, Remarks)> {
    let listener = Arc::new(Listener::default());
    let (sender, mut receiver) = mpsc::channel();
    let observer = Arc::clone(&listener);
    thread::Builder::new().spawn(move || {
        qgimli_synth::stop_this_thread_on(Arc::clone(&observer.is_cancelled));
        _ = sender.send(work(&*observer));
    })?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(PATIENCE)) {
            Ok(result) => {
                let remarks = listener.remarks.lock().unwrap_or_else(PoisonError::into_inner);
                return Ok((result.map_err(raised)?, remarks.clone()));
            }
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| listener.is_cancelled.store(true, Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "the work stopped on a fault in qgimli; please report it",
                ));
            }
        }
    }
}
