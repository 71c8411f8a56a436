//! Circuits from files.

use std::fs::File;
use std::io;
use std::path::Path;

use qgimli_synth::Program;
use qgimli_synth::request::Request;

use crate::failure::{Failure, Result};
use crate::terminal::watch;

/// Adds the circuit in a file, or for `-` on standard input.
pub fn with_file(request: Request, path: Option<&Path>) -> Result<Request> {
    let Some(path) = path else { return Ok(request) };
    let name = if path == "-" { "standard input".to_owned() } else { path.display().to_string() };
    let read = if path == "-" {
        watch(|terminal| Program::read(io::stdin(), terminal))
    } else {
        let failed = |error| Failure::io(&format!("read {name}"), &error);
        // Before opening, since Windows would call a folder forbidden.
        let about = path.metadata().map_err(failed)?;
        if about.is_dir() {
            return Err(failed(io::ErrorKind::IsADirectory.into()));
        }
        if about.len() > Program::MOST_BYTES as u64 {
            return Err(Failure::WrongCall(format!(
                "{name} has {} bytes, but the limit is {}",
                about.len(),
                Program::MOST_BYTES
            )));
        }
        let file = File::open(path).map_err(failed)?;
        watch(|terminal| Program::read(file, terminal))
    };
    Ok(request.with_circuit(read.map_err(|error| Failure::WrongCall(format!("{name}, {error}")))?))
}
