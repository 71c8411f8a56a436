//! `qgimli run`.

use std::io::{BufRead, BufReader, Write};

use crate::support::utf16;
use crate::{command, ends, feed, hex, succeeds};

const INPUT: &str = "00000000 9e3779ba 3c6ef37a daa66d46 78dde724 1715611a b54cdb2e 53845566 \
    f1bbcfc8 8ff34a5a 2e2ac522 cc624026";
const OUTPUT: &str = "ba11c85a 91bad119 380ce880 d24c2c68 3eceffea 277a921c 4f73a0bd da5a9cd8 \
    84b673f0 34e52ff7 9e2bef49 f41bb8d6\n";

fn as_bytes(words: &str) -> Vec<u8> {
    words
        .split_whitespace()
        .flat_map(|word| u32::from_str_radix(word, 16).unwrap().to_le_bytes())
        .collect()
}

#[test]
fn the_published_vector_in_every_design_and_direction() {
    for flags in [
        "",
        "--swaps",
        "--design compact --basis folded",
        "--design shallow",
        "--design shallow --basis measured",
    ] {
        assert_eq!(succeeds(&format!("run {flags} {INPUT}")).out, OUTPUT);
        assert_eq!(
            succeeds(&format!("run --inverse {flags} '{OUTPUT}'")).out,
            format!("{INPUT}\n")
        );
    }
}

#[test]
fn states_as_people_paste_and_save_them() {
    let commented = format!("# état\r\n{} # 🔑\r\n", INPUT.replace(' ', "\r\n"));
    let files = [
        format!("[0x{},]", INPUT.replace(' ', ", 0x")).into_bytes(),
        format!("{{0X{}}};", INPUT.to_uppercase().replace(' ', ",\t0X")).into_bytes(),
        format!("[\"{}\"]", INPUT.replace(' ', "\",\"")).into_bytes(),
        INPUT.replacen("00000000", "0", 1).replace(' ', "\u{a0}").into_bytes(),
        format!("#\r{}", INPUT.replace(' ', "\r")).into_bytes(),
        format!("\u{feff}{commented}").into_bytes(),
        [b"# caf\xe9 \x83\x5c\xe9\n", INPUT.as_bytes()].concat(),
        utf16(&format!("\u{feff}{commented}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{commented}"), u16::to_be_bytes),
    ];
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        ends("run -", utf16(&commented, order), 2, "UTF-16 without a byte-order mark");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("states.txt");
    for file in files {
        assert_eq!(feed("run -", &file).out, OUTPUT, "{file:?}");
        std::fs::write(&path, &file).unwrap();
        assert_eq!(succeeds(&format!("run '{}'", path.display())).out, OUTPUT);
    }
}

#[test]
fn bytes_are_little_endian() {
    let (input, expected) = (as_bytes(INPUT), hex(&as_bytes(OUTPUT)) + "\n");
    for text in [hex(&input), format!("{input:#x?}"), format!("{input:02X?}")] {
        assert_eq!(feed("run --bytes", text.as_bytes()).out, expected);
    }
    // Five-bit words: 1, then eleven zeros.
    let words = succeeds("run --word 5 1 0 0 0 0 0 0 0 0 0 0 0").out;
    let packed = words
        .split_whitespace()
        .rev()
        .fold(0_u64, |sum, word| sum << 5 | u64::from_str_radix(word, 16).unwrap());
    assert_eq!(
        succeeds("run --word 5 --bytes 0100000000000000").out,
        hex(&packed.to_le_bytes()) + "\n"
    );
}

#[test]
fn bad_input_is_refused_with_its_line_after_the_good_states() {
    for (bad, expected) in [
        (INPUT.replace(' ', ""), "could be 12 words or a string of little-endian bytes"),
        ("1 2 3\n4".to_owned(), "has 4 of its 12 words"),
        ("100000000".to_owned(), "does not fit a word of 32 bits"),
        ("state = 1".to_owned(), "`state` is not a hex number"),
        ("0x".to_owned(), "is not a hex number"),
        ("+1".to_owned(), "is not a hex number"),
        ("0".repeat(1 << 20), "more than 4096 characters"),
    ] {
        let outcome = ends("run", format!("{INPUT}\r\n\r\n{bad}"), 2, expected);
        assert!(outcome.out == OUTPUT && outcome.err.contains("line 3") && outcome.err.len() < 300);
    }
    ends("run", "", 2, "there is no state");
    ends("run --bytes abc", "", 2, "odd number");
    ends("run --bytes --word 5 00000000000000f0", "", 2, "beyond the state's 60");
    ends("run --word 5 20", "", 2, "5 bits");
    ends("run missing.txt", "", 1, "cannot read missing.txt");
}

#[test]
fn a_long_file_agrees_with_the_peer() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut states: Vec<[u32; 12]> =
        (0..7_000).map(|_| std::array::from_fn(|_| random.u32(..))).collect();
    let text = |states: &[[u32; 12]]| {
        states
            .iter()
            .map(|s| s.map(|word| format!("{word:08x}")).join(" ") + "\n")
            .collect::<String>()
    };
    let outcome = feed("run", text(&states).as_bytes());
    states.iter_mut().for_each(crate::witness::gimli);
    assert!(outcome.out == text(&states));
}

#[test]
fn a_state_is_answered_before_the_input_ends() {
    let mut child = command("run").spawn().unwrap();
    let (mut stdin, mut line) = (child.stdin.take().unwrap(), String::new());
    writeln!(stdin, "{INPUT}").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    drop(stdin);
    assert!(line == OUTPUT && child.wait().unwrap().success());
}

fn in_lines(counts: &[usize], wrap: fn(String) -> String) -> String {
    counts.iter().map(|&count| wrap(vec!["a"; count].join(", ")) + "\n").collect()
}

#[test]
fn a_line_holds_whole_states_or_a_part_of_one() {
    for (counts, line, good) in [
        (&[11, 13][..], 2, 0),
        (&[13, 11], 1, 0),
        (&[12, 12, 13, 11], 3, 2),
        (&[4, 4, 4, 11, 12, 13], 5, 1),
        (&[8, 8, 8], 2, 0),
        (&[13; 12], 1, 0),
    ] {
        let expected = format!("line {line}: this line holds {} words", counts[line - 1]);
        assert_eq!(
            ends("run", in_lines(counts, |line| line), 2, &expected).out.lines().count(),
            good
        );
    }
    for counts in [&[5, 5, 2, 5, 5, 2][..], &[24, 12], &[1; 24]] {
        assert_eq!(ends("run", in_lines(counts, |line| line), 0, "").err, "", "{counts:?}");
    }
}

#[test]
fn lines_of_dashes_may_stand_between_states() {
    let rows = Vec::from_iter(INPUT.split(' '))
        .chunks(4)
        .map(|row| row.join(" ") + " \n")
        .collect::<String>();
    let rule = "----------------------\n";
    assert_eq!(ends("run", format!("{rule}{rows}{rule}{rows}"), 0, "").out, OUTPUT.repeat(2));
    for (text, line) in
        [(rows.replacen('\n', "\n-\n", 1), 2), (format!("- {INPUT}"), 1), (format!("{INPUT} -"), 1)]
    {
        assert_eq!(ends("run", text, 2, &format!("line {line}: ")).out, "");
    }
}

#[test]
fn brackets_that_disagree_with_the_states_are_an_error() {
    for (counts, line, good) in [(&[11, 13][..], 2, 0), (&[13, 11], 1, 0), (&[12, 23, 1], 2, 1)] {
        let text = in_lines(counts, |line| format!("[{line}],"));
        let outcome = ends("run", text, 2, &format!("line {line}: these brackets"));
        assert_eq!(outcome.out.lines().count(), good);
    }
    for counts in [&[4, 4, 4][..], &[24, 12]] {
        assert_eq!(ends("run", in_lines(counts, |line| format!("{{{line}}},")), 0, "").err, "");
    }
}

#[test]
fn what_can_fairly_be_decimal_needs_a_flag() {
    let [as_hex, as_decimal] =
        ["0x10 0x11", "a b"].map(|end| succeeds(&format!("run 0 1 2 3 4 5 6 7 8 9 {end}")).out);
    for list in [
        "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]",
        "[0x0,1,2,3,4,5,6,7,8,9,10,11]",
        "00 01 02 03 04 05 06 07 08 09 10 11",
    ] {
        for flags in
            ["", "--word 8 --rounds 1"].into_iter().take(if list.starts_with('[') { 2 } else { 1 })
        {
            assert_eq!(
                ends(&format!("run {flags}"), list, 2, "line 1: `10` could be hex or decimal").out,
                ""
            );
        }
        assert_eq!(ends("run --hex", list, 0, "").out, as_hex);
        assert_eq!(ends("run --decimal", list, 0, "").out, as_decimal);
    }
    ends("run --word 8", "[10,11,12,13,14,15,16,17,18,19,20,21]", 2, "add --decimal or --hex");
    ends("run --bytes", format!("{:?}", [10; 48]), 2, "add --decimal or --hex");
    ends("run --hex --decimal", "", 2, "cannot be used with");

    // Our own output needs no flag, even if it has no letter.
    for (flags, state) in
        [("--word 8", "10 ".repeat(12)), ("", "00000010 ".repeat(12)), ("--bytes", "10".repeat(48))]
    {
        let before = ends(&format!("run --inverse --hex {flags}"), &state, 0, "").out;
        let printed = ends(&format!("run {flags}"), &before, 0, "").out;
        assert_eq!(printed.trim(), state.trim());
        assert_eq!(ends(&format!("run --inverse {flags}"), printed, 0, "").out, before);
    }

    let words: Vec<u32> =
        INPUT.split(' ').map(|word| u32::from_str_radix(word, 16).unwrap()).collect();
    let bytes = format!("{:?}", as_bytes(INPUT));
    for (flags, text, expected) in [
        ("", format!("{words:?}"), OUTPUT.to_owned()),
        ("--bytes", bytes, hex(&as_bytes(OUTPUT)) + "\n"),
    ] {
        assert_eq!(feed(&format!("run --decimal {flags}"), text.as_bytes()).out, expected);
        ends(&format!("run {flags}"), text, 2, "add --decimal");
    }
    assert!(feed("run --decimal", b"a").err.contains("not a decimal number"));
    assert!(feed("run --decimal", b"4294967296").err.contains("does not fit 32 bits"));
}

#[test]
fn states_as_source_code_has_them() {
    let words = |write: fn(&str) -> String| INPUT.split(' ').map(write).collect::<String>();
    for text in [
        words(|word| format!("0x{}_{}u32, // text 1\n", &word[..4], &word[4..])),
        words(|word| format!("0x{word}_u32,")),
        words(|word| format!("/* a\n * 1 **/0x{word}u/**/")),
        words(|word| format!("0X{word}ULL//\r")),
    ] {
        assert_eq!(feed("run", text.as_bytes()).out, OUTPUT, "{text}");
        assert_eq!(succeeds(&format!("run '{text}'")).out, OUTPUT, "{text}");
    }
    ends("run", "1\n/* 2\n", 2, "line 2: `/*` has no");
    for bad in ["1/2", "1/", "1u33"] {
        ends("run", bad, 2, &format!("`{bad}`"));
    }
}

#[test]
fn what_a_spreadsheet_spoils_is_refused_with_its_cause() {
    for (cell, cause) in [
        ("#N/A", "cell without a value"),
        ("#DIV/0!", "cell without a value"),
        ("#CALC!", "cell without a value"),
        ("#NV", "cell without a value"),
        ("########", "cell without a value"),
        ("\"#REF!\"", "cell without a value"),
        ("\"3,141,592,653\"", "thousands separators"),
        ("\"1,024\"", "thousands separators"),
    ] {
        for row in
            [format!("{cell},1,2,3,4,5,6,7,8,9,10,11\n"), format!("0,1,2,3,4,5,6,7,8,9,10,{cell}")]
        {
            assert_eq!(ends("run --decimal", row, 2, cause).out, "");
        }
    }
    let plain = ends("run --hex", "1 2 3 4 5 6 7 8 9 100 101 102", 0, "").out;
    assert_eq!(
        feed("run --hex", b"# Note\n#\n\"1 2 3\",\"4\",5,6,7,8,9,100,101,\"102\" # N/A").out,
        plain
    );
}
