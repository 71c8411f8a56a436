//! Finds what a path means, as the shell's `>` would.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Target {
    Stdout,
    Stderr,
    /// A device, a pipe or another open descriptor. None of them may be replaced.
    Stream(File),
    /// A regular file, which may not exist yet. The path's last part is no link.
    File(PathBuf),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        // Links are followed one at a time, since the last may dangle or name a descriptor.
        for _ in 0..=MOST_LINKS {
            let folder = path.parent().unwrap_or(&path);
            let folder = fs::canonicalize(folder).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                _ => error,
            })?;
            if holds_descriptors(&folder) {
                let own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
                let is_own = own.iter().flat_map(fs::canonicalize).any(|own| own == folder);
                return match path.file_name() {
                    Some(name) if is_own && name == "1" => Ok(Self::Stdout),
                    Some(name) if is_own && name == "2" => Ok(Self::Stderr),
                    _ => OpenOptions::new().append(true).open(path).map(Self::Stream),
                };
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return File::create(path).map(Self::Stream),
                Ok(_) => return check_replaceable(&path).map(|()| Self::File(path)),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

/// A rename would not ask whether the file may be written, and its other names would keep the old text.
fn check_replaceable(path: &Path) -> io::Result<()> {
    OpenOptions::new().write(true).open(path)?;
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&path.metadata()?) > 1 {
        return Err(io::Error::other(
            "it has hard links, which a new file would break; write it with the shell's >",
        ));
    }
    Ok(())
}

fn holds_descriptors(folder: &Path) -> bool {
    folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
}
