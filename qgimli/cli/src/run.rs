//! `qgimli run`.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use qgimli_synth::Parameters;
use qgimli_synth::attack::bytes;
use qgimli_synth::request::{Radix, StateReader, Task, as_utf8};

use crate::failure::{Failure, Result};
use crate::flags::Flags;
use crate::output::print;
use crate::terminal::watch;

const EXAMPLES: &str = "\
A state is twelve hex words. A line holds whole states or a part of one. Spacing, commas, brackets,
quotes, 0x, type suffixes and comments are free.

Examples:
  qgimli run 0 1 2 3 4 5 6 7 8 9 a b
  qgimli run --decimal '[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]'
  qgimli run --inverse states.txt
  qgimli run --bytes --word 8 000102030405060708090a0b";

/// Send states through the gates
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// Hex words, a file of them, or - [default: standard input]
    #[arg(value_name = "WORDS|FILE")]
    input: Vec<PathBuf>,
    /// Read and write little-endian byte strings, not words
    #[arg(long)]
    bytes: bool,
    /// Read values without 0x as decimal; the output stays hex
    #[arg(long)]
    decimal: bool,
    /// Read values without 0x as hex, even where they could be decimal
    #[arg(long, conflicts_with = "decimal")]
    hex: bool,
    #[command(flatten)]
    flags: Flags<{ Task::Run as usize }>,
}

impl Run {
    pub fn run(self) -> Result<()> {
        let (parameters, _) = self.flags.request.variant()?;
        let mut runner = watch(|terminal| self.flags.request.runner(terminal))?;
        let (source, name) = self.source()?;
        let failed = |error: io::Error| Failure::io(&format!("read {name}"), &error);
        let mut text = BufReader::with_capacity(1 << 18, as_utf8(source));
        let radix = self.decimal.then_some(Radix::Decimal).or(self.hex.then_some(Radix::Hex));
        let mut parser = StateReader::new(&parameters, self.bytes, radix);
        loop {
            // Whatever has arrived is answered at once, also before an error further on.
            let chunk = text.fill_buf().map_err(failed)?;
            let length = chunk.len();
            let parsed = parser.feed(&String::from_utf8_lossy(chunk));
            text.consume(length);
            let mut states = parser.take_states();
            runner.run(&mut states)?;
            print(&states.iter().map(|state| self.line(&parameters, state)).collect::<String>())?;
            parsed.map_err(|problem| Failure::WrongCall(format!("{name}, {problem}")))?;
            if length == 0 {
                return Ok(());
            }
        }
    }

    fn source(&self) -> Result<(Box<dyn Read>, String)> {
        match &self.input[..] {
            input if input.is_empty() || input == [Path::new("-")] => {
                Ok((Box::new(io::stdin()), "standard input".to_owned()))
            }
            [path] if path.exists() || !StateReader::may_be_states(&path.to_string_lossy()) => {
                let name = path.display().to_string();
                let file = File::open(path)
                    .map_err(|error| Failure::io(&format!("read {name}"), &error))?;
                Ok((Box::new(file), name))
            }
            words => {
                let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
                Ok((Box::new(io::Cursor::new(words.join(" "))), "the arguments".to_owned()))
            }
        }
    }

    fn line(&self, parameters: &Parameters, state: &[u64; 12]) -> String {
        let word = parameters.word() as usize;
        let mut line = String::new();
        if self.bytes {
            let bits: Vec<bool> =
                (0..12 * word).map(|n| state[n / word] >> (n % word) & 1 == 1).collect();
            bytes(&bits).iter().for_each(|byte| _ = write!(line, "{byte:02x}"));
        } else {
            state.iter().for_each(|value| {
                _ = write!(line, "{value:0digits$x} ", digits = word.div_ceil(4))
            });
            line.pop();
        }
        line + "\n"
    }
}
