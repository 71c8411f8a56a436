//! Each bad call gets exactly one error, on the offending token.

#[test]
fn bad_calls_match_their_snapshots() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}

#[test]
fn each_bad_call_has_exactly_one_error() {
    let files = std::fs::read_dir("cases").unwrap().map(|entry| entry.unwrap().path());
    let snapshots: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "stderr")).collect();
    assert!(!snapshots.is_empty());
    for path in snapshots {
        let text = std::fs::read_to_string(&path).unwrap();
        let is_diagnostic = |line: &&str| line.starts_with("error") || line.starts_with("warning");
        let source = std::fs::read_to_string(path.with_extension("rs")).unwrap();
        let calls = source.matches("gimli_circuit!").count().max(1);
        assert_eq!(text.lines().filter(is_diagnostic).count(), calls, "{}", path.display());
    }
}
