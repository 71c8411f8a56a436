//! Where results go.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::failure::{Failure, Result};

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

    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must not be replaced.
        return stream(File::create(path).map_err(failed)?, &doing, produce);
    }
    // Replace what a link points to, not the link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path)).map_err(failed)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // The error's own text would name the temporary file.
    let mut file = builder.tempfile_in(path.parent().unwrap_or(&path)).map_err(|error| {
        failed(match error.kind() {
            io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            kind => kind.into(),
        })
    })?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions()).map_err(failed)?;
    }
    stream(file.as_file_mut(), &doing, produce)?;
    file.persist(&path).map(drop).map_err(|error| failed(error.error))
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
