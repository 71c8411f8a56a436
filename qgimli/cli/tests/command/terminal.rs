//! The command on a terminal.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;

use nix::pty::{Winsize, openpty};

use crate::command;

/// What a terminal of this width gets on standard output, or else on standard error.
fn on_terminal(line: &str, columns: u16, is_output: bool) -> String {
    let size = Winsize { ws_row: 50, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
    let terminal = openpty(&size, None).unwrap();
    let mut command = command(line);
    command.env("TERM", "xterm");
    if is_output {
        command.stdout(terminal.slave)
    } else {
        command.stderr(terminal.slave)
    };
    let child = command.spawn().unwrap();
    drop(command);
    let mut text = Vec::new();
    // Linux reports the far end's closing as an error.
    let _ = File::from(terminal.master).read_to_end(&mut text);
    assert!(child.wait_with_output().unwrap().status.success());
    String::from_utf8(text).unwrap()
}

/// Every column of every table, from its heading down. A split table repeats some.
fn cells(text: &str) -> BTreeSet<Vec<String>> {
    let text = text.replace('\r', "");
    let mut columns = BTreeSet::new();
    for table in text.split("Assumptions:").next().unwrap().split("\n\n") {
        let lines = table.lines().filter(|line| line.contains("  "));
        let rows: Vec<Vec<&str>> = lines
            .map(|line| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect())
            .collect();
        assert!(rows.iter().all(|row| row.len() == rows[0].len()), "{table}");
        let width = rows.first().map_or(0, Vec::len);
        columns.extend((0..width).map(|n| rows.iter().map(|row| row[n].to_owned()).collect()));
    }
    assert!(columns.len() > 5, "{text}");
    columns
}

#[test]
fn tables_fit_the_width_and_lose_no_figure() {
    for line in [
        "estimate --rounds 2",
        "security --rounds 2",
        "stats --rounds 1..3 --basis toffoli,measured",
    ] {
        let piped = crate::succeeds(line).out;
        for columns in [60, 80, 100] {
            let shown = on_terminal(line, columns, true);
            assert!(shown.lines().all(|line| line.chars().count() <= columns.into()), "{shown}");
            assert_eq!(cells(&shown), cells(&piped), "{shown}");
            let notes = |text: &str| -> Vec<String> {
                let notes = text.split("Assumptions:").skip(1);
                notes.flat_map(str::split_whitespace).map(String::from).collect()
            };
            assert_eq!(notes(&shown), notes(&piped));
        }
    }
}

#[test]
fn long_work_shows_its_progress() {
    for line in ["estimate --rounds 2", "security --rounds 2", "stats --rounds 1..9"] {
        assert!(on_terminal(line, 80, false).contains(" left"), "{line}");
    }
}
