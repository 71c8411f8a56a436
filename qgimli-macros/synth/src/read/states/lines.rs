//! Notices when lines and states disagree, as they do after a word was lost or doubled.

/// Wrapping at a fixed count is fine, and so is any wrapping that starts each state on a new line.
#[derive(Default)]
pub(super) struct Lines {
    /// The values on the first line, which even wrapping repeats.
    width: usize,
    lines: u64,
    /// Each as its line and its number of values.
    current: (u64, usize),
    last: (u64, usize),
    first_to_end_inside_a_state: Option<(u64, usize)>,
    /// Values into the current state, when the current line began.
    offset: usize,
    is_uneven: bool,
    has_mixed_states: bool,
}

impl Lines {
    pub fn add_value(&mut self, line: u64, state: usize) {
        if line != self.current.0 {
            self.end_line(state);
            self.current.0 = line;
        }
        self.current.1 += 1;
    }

    pub fn finish(&mut self, state: usize) {
        self.end_line(state);
        // Two lines of 13 and 11 are even wrapping too, but nobody wraps like that.
        self.is_uneven |= self.lines == 2 && self.width.abs_diff(state) <= 2;
    }

    /// The line to look at, and its number of values.
    pub fn suspect(&self) -> Option<(u64, usize)> {
        self.first_to_end_inside_a_state.filter(|_| self.is_uneven && self.has_mixed_states)
    }

    fn end_line(&mut self, state: usize) {
        let (line, count) = std::mem::take(&mut self.current);
        if count == 0 {
            return;
        }
        if self.lines == 0 {
            self.width = count;
        }
        // Only the last line may be short.
        self.is_uneven |= count > self.width || self.lines > 0 && self.last.1 < self.width;
        let end = self.offset + count;
        self.has_mixed_states |= end > state && (self.offset > 0 || !end.is_multiple_of(state));
        self.offset = end % state;
        if self.offset > 0 {
            self.first_to_end_inside_a_state.get_or_insert((line, count));
        } else if !self.has_mixed_states {
            self.first_to_end_inside_a_state = None;
        }
        (self.last, self.lines) = ((line, count), self.lines + 1);
    }
}
