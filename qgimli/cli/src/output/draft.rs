//! A file that changes only once its whole text is ready.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub struct Draft {
    /// It has no name, so nothing stays however the process ends.
    pub text: File,
    path: PathBuf,
    existing: Option<File>,
}

impl Draft {
    pub fn new(path: PathBuf) -> io::Result<Self> {
        // A rename would not ask whether the file may be written.
        let existing = match OpenOptions::new().write(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let text = match tempfile::tempfile_in(folder(&path)) {
            Err(_) if existing.is_some() => tempfile::tempfile(),
            created => created,
        };
        // The error's own text would name the temporary file.
        Ok(Self { text: text.map_err(|error| error.kind())?, path, existing })
    }

    pub fn publish(mut self) -> io::Result<()> {
        let _held = HeldSignals::new();
        let Some(mut existing) = self.existing.take() else {
            let fresh = self.fresh_file().map_err(|error| error.kind())?;
            return self.replace(fresh);
        };
        let old = existing.metadata()?;
        match self.fresh_file() {
            Ok(fresh) if can_stand_in(&fresh.as_file().metadata()?, &old) => {
                fresh.as_file().set_permissions(old.permissions())?;
                // Windows does not replace a file that is open.
                drop(existing);
                self.replace(fresh)
            }
            _ => self.overwrite(&mut existing, old.len()),
        }
    }

    fn fresh_file(&self) -> io::Result<NamedTempFile> {
        let builder = &mut tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        builder.tempfile_in(folder(&self.path))
    }

    fn replace(mut self, mut fresh: NamedTempFile) -> io::Result<()> {
        self.text.rewind()?;
        io::copy(&mut self.text, fresh.as_file_mut())?;
        fresh.as_file().sync_all()?;
        fresh.persist(&self.path).map(drop).map_err(|error| error.error)
    }

    fn overwrite(mut self, file: &mut File, old_length: u64) -> io::Result<()> {
        let length = self.text.metadata()?.len();
        let mut copy = |start: u64, file: &mut File, bytes: u64| {
            self.text.seek(SeekFrom::Start(start))?;
            file.seek(SeekFrom::Start(start))?;
            io::copy(&mut (&self.text).take(bytes), file)
        };
        // The growth comes first, so that a full disk leaves the old text whole.
        if let Err(error) = copy(old_length, file, u64::MAX) {
            file.set_len(old_length)?;
            return Err(error);
        }
        copy(0, file, old_length)?;
        file.set_len(length)?;
        file.sync_all()
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Whether a rename would keep the file's owner, and reach everyone who has the file.
#[cfg(unix)]
fn can_stand_in(fresh: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;

    let identity = |file: &Metadata| (file.uid(), file.gid(), file.dev(), file.nlink());
    identity(fresh) == identity(old)
}

#[cfg(not(unix))]
fn can_stand_in(_: &Metadata, _: &Metadata) -> bool {
    true
}

/// While it lives, Ctrl-C and its like wait.
struct HeldSignals {
    #[cfg(unix)]
    before: Option<nix::sys::signal::SigSet>,
}

impl HeldSignals {
    #[cfg(unix)]
    fn new() -> Self {
        use nix::sys::signal::{SigSet, SigmaskHow, Signal};

        let ends = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT];
        Self { before: SigSet::from_iter(ends).thread_swap_mask(SigmaskHow::SIG_BLOCK).ok() }
    }

    #[cfg(not(unix))]
    fn new() -> Self {
        Self {}
    }
}

#[cfg(unix)]
impl Drop for HeldSignals {
    fn drop(&mut self) {
        let _ = self.before.map(|mask| mask.thread_set_mask());
    }
}
