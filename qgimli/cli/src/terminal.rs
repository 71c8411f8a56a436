//! Remarks and progress, on standard error.

use std::fmt;
use std::io::{self, Write};
use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};
use qgimli_synth::request::{Observer, Remark};

/// Writes `kind: text` to standard error.
pub fn remark(kind: &str, text: impl fmt::Display) {
    // A remark that cannot be written has nowhere else to go.
    let _ = writeln!(io::stderr(), "{kind}: {text}");
}

/// Runs `work` under a progress bar, which is drawn only if standard error is a terminal.
pub fn watch<T>(work: impl FnOnce(&Terminal) -> T) -> T {
    let terminal = Terminal::new(None);
    let result = work(&terminal);
    terminal.release();
    result
}

pub struct Terminal {
    bar: ProgressBar,
    held: Option<Mutex<Vec<(&'static str, String)>>>,
}

impl Terminal {
    pub fn holding_remarks() -> Self {
        Self::new(Some(Mutex::default()))
    }

    fn new(held: Option<Mutex<Vec<(&'static str, String)>>>) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        Self { bar: ProgressBar::no_length().with_style(style), held }
    }

    /// Clears the bar, and writes the remarks that were held back.
    pub fn release(self) {
        self.bar.finish_and_clear();
        for (kind, text) in self.held.into_iter().flat_map(Mutex::into_inner).flatten() {
            remark(kind, text);
        }
    }
}

impl Observer for Terminal {
    fn remark(&self, kind: Remark, text: &str) {
        let kind = if kind == Remark::Warning { "warning" } else { "note" };
        match self.held.as_ref().and_then(|held| held.lock().ok()) {
            Some(mut held) => held.push((kind, text.to_owned())),
            None if self.bar.length().is_none() => remark(kind, text),
            None => self.bar.suspend(|| remark(kind, text)),
        }
    }

    fn progress(&self, done: u64, total: u64) {
        if total > 1 {
            self.bar.update(|state| {
                state.set_len(total);
                state.set_pos(done);
            });
        }
    }
}
