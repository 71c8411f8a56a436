//! What all subcommands share.

use crate::support::{DESIGNS, assert_says};
use crate::{command, refuses, succeeds};

const SUBCOMMANDS: [&str; 6] = ["stats", "export", "run", "verify", "draw", "estimate"];

#[test]
fn bad_flags_get_the_macros_messages() {
    for subcommand in SUBCOMMANDS {
        for (flags, message) in [
            ("--rounds 0", "`rounds` must be an integer from 1 to 255, but got `0`"),
            ("--rounds -1", "`rounds` must be an integer from 1 to 255, but got `-1`"),
            ("--word 99999999999999999999", "`word` must be an integer from 2 to 64"),
            ("--word 16 --rotations 12,16", "`rotations` must be a pair of integers from 0 to 15"),
            ("--rotations [1,2]", "but got `[1,2]` (did you mean `(1, 2)`?)"),
            ("--word 8 --constant 0x100", "`constant` must be an integer from 0 to 0xff"),
            ("--design compcat", "did you mean `compact`?"),
            ("--rounds 2 --rounds 3", "`rounds` is given twice"),
            ("--block 4", "`block` needs `design` to be shallow"),
            ("--basis foldd", "folded"),
        ] {
            refuses(&format!("{subcommand} {flags}"), message);
        }
    }
    refuses(
        "export --design shallow --block 1 --rounds 255",
        "needs 98304 wires, but at most 65536",
    );
}

#[test]
fn the_tables_of_arguments_agree_with_each_other_and_with_the_command() {
    let table = |text: &'static str| {
        let lines = text.lines().map(|line| line.trim_start_matches("/// "));
        let rows = lines.skip_while(|line| !line.starts_with("| Argument")).skip(2);
        Vec::from_iter(rows.take_while(|line| line.starts_with('|')))
    };
    let rows = table(include_str!("../../../../docs/library.md"));
    assert_eq!(rows, table(include_str!("../../../src/macros.rs")));

    let mut names = Vec::from_iter(rows.iter().map(|row| row.split('`').nth(1).unwrap()));
    let mut known = [qgimli_synth::Arguments::NAMES, &["basis", "layers"]].concat();
    let help = succeeds("export --help").out;
    for (name, row) in names.iter().zip(&rows) {
        let (_, from_flag) = help.split_once(&format!("  --{name}")).expect(name);
        let line = from_flag.split("  --").next().unwrap();
        let [_, allowed, default] = Vec::from_iter(row.trim_matches(['|', ' ']).split(" | "))[..]
        else {
            panic!("{row}");
        };
        if ["rounds", "word"].contains(name) {
            refuses(&format!("export --{name} 0"), &format!("from {allowed}"));
            assert!(line.contains(&format!("{allowed} [default: {default}]")), "{line}");
        } else if ["design", "minimize"].contains(name) {
            assert_says(line, &Vec::from_iter(allowed.split('`').skip(1).step_by(2)));
            assert!(line.contains(&format!("[default: {}]", default.trim_matches('`'))), "{line}");
        }
    }
    names.sort_unstable();
    known.sort_unstable();
    assert_eq!(names, known);
}

#[test]
fn every_example_in_the_help_works() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("states.txt"), "0 1 2 3 4 5 6 7 8 9 a b").unwrap();
    for subcommand in
        [""].into_iter().chain(SUBCOMMANDS).chain(["security", "check", "completions"])
    {
        let help = succeeds(&format!("{subcommand} --help")).out;
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  qgimli ")).collect();
        assert!(!examples.is_empty(), "{subcommand}");
        for example in examples {
            let output = command(example).current_dir(&folder).output().unwrap();
            assert!(
                output.status.success(),
                "{example}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for line in [
        "export --basis textbook",
        "stats",
        "completions zsh",
        "run 0 0 0 0 0 0 0 0 0 0 0 0",
        "verify",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            command(line).stdin(std::process::Stdio::null()).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

#[test]
fn verify_passes_every_design_and_basis() {
    for design in DESIGNS.into_iter().chain(["shallow block=1 minimize=toffoli_depth"]) {
        let design = design.replace(' ', " --");
        for (basis, direction) in [
            ("toffoli", "--inverse"),
            ("textbook", ""),
            ("folded", "--inverse --swaps"),
            ("measured", "--inverse"),
        ] {
            let outcome = succeeds(&format!(
                "verify --rounds 4 --word 11 --samples 3000 --design {design} --basis {basis} {direction}"
            ));
            assert!(outcome.out.starts_with("proved: each round"), "{outcome:?}");
            assert_says(&outcome.out, &["3000 random"]);
            assert_eq!(outcome.err, "");
            assert_says(&outcome.out, &[&format!("as exported in the {basis} basis")]);
        }
    }
}
