//! `-o` on links, descriptors and files that a rename would harm.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::{command, ends, succeeds};

const WRITERS: [&str; 2] = ["export --rounds 1 --word 2 --swaps", "draw --piece tk"];
const NOBODY: u32 = 65_534;

fn names_in(folder: &Path) -> Vec<PathBuf> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    names.sort();
    names
}

fn text(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

/// Runs a shell line in `folder`, with `$q` for the command, and never as root.
fn shell(folder: &Path, line: &str) -> Output {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).current_dir(folder).env("q", env!("CARGO_BIN_EXE_qgimli"));
    // Root's build folder may be closed to others.
    let tools = tempfile::tempdir().unwrap();
    if tools.path().metadata().unwrap().uid() == 0 {
        let copy = tools.path().join("qgimli");
        // A copy made by this process could still be open in a child when it is run.
        let copied = Command::new("cp").arg(env!("CARGO_BIN_EXE_qgimli")).arg(&copy).status();
        assert!(copied.unwrap().success());
        fs::set_permissions(&tools, Permissions::from_mode(0o755)).unwrap();
        chown(folder, Some(NOBODY), Some(NOBODY)).unwrap();
        shell.env("q", copy).env_remove("TMPDIR").uid(NOBODY).gid(NOBODY);
    }
    shell.output().unwrap()
}

#[test]
fn a_link_stays_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link.json"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    symlink(&file, &link).unwrap();
    succeeds(&format!("export --rounds 1 -o '{}'", link.display()));
    assert!(link.is_symlink() && text(file).starts_with('{'));
}

#[test]
fn a_dangling_link_is_followed_and_a_circle_is_refused() {
    for writer in WRITERS {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::create_dir(path("results")).unwrap();
        for (link, to) in
            [("latest", "results/next"), ("results/next", "new"), ("circle", "circle")]
        {
            symlink(to, path(link)).unwrap();
        }
        succeeds(&format!("{writer} -o '{}'", path("latest").display()));
        assert!(path("latest").is_symlink() && text(path("results/new")) == succeeds(writer).out);

        ends(&format!("{writer} -o '{}'", path("circle").display()), "", 1, "circle");
        assert!(path("circle").is_symlink());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_a_descriptor_writes_where_the_descriptor_stands() {
    use std::io::{Read, Seek};

    for writer in WRITERS {
        for (number, redirect) in [(1, ">>"), (1, ">"), (2, "2>"), (3, "3>>")] {
            let folder = tempfile::tempdir().unwrap();
            let line = format!(
                "ln -s /proc/self/fd/{number} out; {{ echo first >&{number}; $q {writer} -o out; \
                 echo last >&{number}; }} {redirect} log"
            );
            assert!(shell(folder.path(), &line).status.success());
            assert_eq!(
                text(folder.path().join("log")),
                format!("first\n{}last\n", succeeds(writer).out)
            );
        }

        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("out");
        symlink("/proc/self/fd/1", &link).unwrap();
        let (mut deleted, mut written) = (tempfile::tempfile().unwrap(), String::new());
        let mut command = command(&format!("{writer} -o '{}'", link.display()));
        assert!(command.stdout(deleted.try_clone().unwrap()).status().unwrap().success());
        deleted.rewind().and_then(|()| deleted.read_to_string(&mut written)).unwrap();
        assert!(link.is_symlink() && written == succeeds(writer).out);
    }
}

#[test]
fn a_read_only_file_is_refused() {
    for writer in WRITERS {
        let folder = tempfile::tempdir().unwrap();
        let output =
            shell(folder.path(), &format!("echo old > out; chmod 444 out; $q {writer} -o out"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains("cannot write out"),
            "{message}"
        );
        assert!(text(folder.path().join("out")) == "old\n" && names_in(folder.path()).len() == 1);
    }
}

#[test]
fn a_file_that_cannot_be_replaced_stays_whole() {
    for writer in WRITERS {
        for setup in ["ln sub/out twin", "chmod 555 sub"] {
            let folder = tempfile::tempdir().unwrap();
            let line = format!(
                "mkdir sub; echo old > sub/out; {setup}; $q {writer} -o sub/out; echo $?; chmod 755 sub"
            );
            let output = shell(folder.path(), &line);
            assert!(
                output.stdout == b"1\n" && output.stderr.starts_with(b"error: cannot write"),
                "{output:?}"
            );
            assert_eq!(text(folder.path().join("sub/out")), "old\n");
            assert_eq!(names_in(&folder.path().join("sub")).len(), 1);
        }
    }
}

#[test]
fn a_file_keeps_its_owner_and_mode() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let file = File::create(&path).unwrap();
    file.set_permissions(Permissions::from_mode(0o640)).unwrap();
    if file.metadata().unwrap().uid() == 0 {
        chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
    }
    let identity = || path.metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = identity();
    succeeds(&format!("{} -o '{}'", WRITERS[0], path.display()));
    assert!(identity() == before && text(&path) == succeeds(WRITERS[0]).out);
}

#[test]
fn an_interrupted_export_leaves_nothing_or_all() {
    let (line, mut interrupted) = ("export --basis textbook --rounds 100", 0);
    let whole = succeeds(line).out;
    for delay in [1, 40, 80, 120, 160, 240, 320, 480] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let mut child = command(&format!("{line} -o '{}'", path.display())).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(delay));
        kill(Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
        interrupted += usize::from(child.wait().unwrap().signal().is_some());
        assert!(!path.exists() || text(&path) == whole);
        // Only Linux has files without a name, which vanish however the process ends.
        let names = names_in(folder.path());
        assert!(!cfg!(target_os = "linux") || names.iter().all(|name| *name == path), "{names:?}");
    }
    assert!(interrupted > 0);
}
