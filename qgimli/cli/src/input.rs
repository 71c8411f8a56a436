//! Circuits from files.

use std::fs::File;
use std::io;
use std::path::Path;

use qgimli_synth::Program;
use qgimli_synth::request::Request;

use crate::failure::{Failure, Result};
use crate::terminal::{remark, watch};

pub fn with_file(request: Request, path: Option<&Path>) -> Result<Request> {
    let Some(path) = path else { return Ok(request) };
    Ok(request.with_circuit(circuit_in(path)?))
}

/// The circuit in a file, or for `-` on standard input.
pub fn circuit_in(path: &Path) -> Result<Program> {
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
    read.map_err(|error| Failure::WrongCall(format!("{name}, {error}")))
}

/// Without a file, the circuit is one of ours, even if another is piped in. This never waits.
pub fn note_unread_input(path: Option<&Path>) {
    if path.is_none() && is_pipe_or_file(io::stdin()).unwrap_or(false) {
        remark(
            "note",
            "standard input was not read; to take the circuit from there, give - as the file",
        );
    }
}

#[cfg(unix)]
fn is_pipe_or_file(stream: impl std::os::fd::AsFd) -> io::Result<bool> {
    use std::os::unix::fs::FileTypeExt;
    let kind = File::from(stream.as_fd().try_clone_to_owned()?).metadata()?.file_type();
    Ok(kind.is_fifo() || kind.is_file())
}

/// Windows has no metadata for a console or for NUL.
#[cfg(windows)]
fn is_pipe_or_file(stream: impl std::os::windows::io::AsHandle) -> io::Result<bool> {
    File::from(stream.as_handle().try_clone_to_owned()?).metadata().map(|_| true)
}
