//! Circuits from files.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use qgimli_synth::Program;
use qgimli_synth::request::Request;

use crate::failure::{Failure, Result};
use crate::terminal::{remark, watch};

/// The remedy for `stats` and `export`.
pub const GIVE_A_DASH: &str = "to take the circuit from there, give - as the file";
/// More than the longest header.
const MOST_PEEKED: u64 = 1 << 22;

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

/// For a subcommand that was given no file, and so builds a circuit of ours. `remedy` says how to give
/// it standard input. This never waits, and leaves the input as it was for whoever reads it next.
pub fn refuse_unread_input(remedy: &str) -> Result<()> {
    let Ok(input) = duplicate(io::stdin()) else { return Ok(()) };
    // Windows has no metadata for a console or for NUL.
    let Ok(about) = input.metadata() else { return Ok(()) };
    if is_pipe(&about) {
        // Reading it would take another program's input.
        remark("note", format!("standard input was not read; {remedy}"));
    } else if about.is_file() && holds_circuit(input).unwrap_or(false) {
        return Err(Failure::WrongCall(format!(
            "standard input holds a circuit, but nothing asks for it; {remedy}"
        )));
    }
    Ok(())
}

fn holds_circuit(mut file: File) -> io::Result<bool> {
    let position = file.stream_position()?;
    let holds = Program::starts_like_a_circuit((&file).take(MOST_PEEKED));
    file.seek(SeekFrom::Start(position)).map(|_| holds)
}

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

#[cfg(unix)]
fn is_pipe(about: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_fifo(&about.file_type())
}

/// Windows calls a pipe a file too, but gives it no time of creation.
#[cfg(windows)]
fn is_pipe(about: &Metadata) -> bool {
    std::os::windows::fs::MetadataExt::creation_time(about) == 0
}
