//! `qgimli run`.

use std::io::{BufRead, BufReader, Write};

use crate::{command, feed, hex, succeeds};

const INPUT: &str = "00000000 9e3779ba 3c6ef37a daa66d46 78dde724 1715611a b54cdb2e 53845566 f1bbcfc8 8ff34a5a 2e2ac522 cc624026";
const OUTPUT: &str = "ba11c85a 91bad119 380ce880 d24c2c68 3eceffea 277a921c 4f73a0bd da5a9cd8 84b673f0 34e52ff7 9e2bef49 f41bb8d6\n";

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
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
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
        utf16(&commented, u16::to_le_bytes),
        utf16(&commented, u16::to_be_bytes),
    ];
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
        let outcome = feed("run", format!("{INPUT}\r\n\r\n{bad}").as_bytes());
        assert!(
            outcome.status == 2 && outcome.err.contains("line 3") && outcome.err.contains(expected),
            "{outcome:?}"
        );
        assert!(outcome.out == OUTPUT && outcome.err.len() < 300);
    }
    for (line, status, expected) in [
        ("run", 2, "there is no state"),
        ("run --bytes abc", 2, "odd number"),
        ("run --bytes --word 5 00000000000000f0", 2, "beyond the state's 60"),
        ("run --word 5 20", 2, "5 bits"),
        ("run missing.txt", 1, "cannot read missing.txt"),
    ] {
        let outcome = feed(line, b"");
        assert!(outcome.status == status && outcome.err.contains(expected), "{outcome:?}");
    }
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
    states.iter_mut().for_each(gimli_permutation::gimli);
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
