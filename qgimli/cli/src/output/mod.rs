//! Where results go.

mod target;

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use crate::failure::{Failure, Result};
use target::Target;

pub fn print(text: &str) -> Result<()> {
    write_text(None, text)
}

pub fn write_text(path: Option<&Path>, text: &str) -> Result<()> {
    write_with(path, |out| {
        // `write_with` reports the cause of a failed write.
        let _ = out.write_str(text);
        Ok(())
    })
}

/// Sends what `produce` writes to standard output, or to a file, which appears whole or not at all.
pub fn write_with(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn fmt::Write) -> Result<()>,
) -> Result<()> {
    let Some(path) = path.filter(|&path| path != "-") else {
        return stream(io::stdout().lock(), "write to standard output", produce);
    };
    let doing = format!("write {}", path.display());
    let failed = |error: io::Error| Failure::io(&doing, &error);

    match Target::of(path).map_err(failed)? {
        Target::Stdout => stream(io::stdout().lock(), &doing, produce),
        Target::Stderr => stream(io::stderr().lock(), &doing, produce),
        Target::Stream(file) => stream(file, &doing, produce),
        Target::File(path) => {
            let mut file = replacement_for(&path).map_err(failed)?;
            stream(&mut file, &doing, produce)?;
            file.commit().map_err(failed)
        }
    }
}

fn replacement_for(path: &Path) -> io::Result<AtomicWriteFile> {
    let options = &mut AtomicWriteFile::options();
    #[cfg(unix)]
    atomic_write_file::unix::OpenOptionsExt::preserve_owner(options, true);
    options.open(path)
}

fn stream(
    out: impl Write,
    doing: &str,
    produce: impl FnOnce(&mut dyn fmt::Write) -> Result<()>,
) -> Result<()> {
    let mut text = Text { out: BufWriter::with_capacity(1 << 16, out), status: Ok(()) };
    let produced = produce(&mut text);
    text.status.and_then(|()| text.out.flush()).map_err(|error| Failure::io(doing, &error))?;
    produced
}

/// A text writer that remembers why it failed.
struct Text<W: Write> {
    out: BufWriter<W>,
    status: io::Result<()>,
}

impl<W: Write> fmt::Write for Text<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.out.write_all(text.as_bytes()).map_err(|error| {
            self.status = Err(error);
            fmt::Error
        })
    }
}
