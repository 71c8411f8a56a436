//! What must hold for any bytes. Each check returns whether they were accepted.

use qgimli_synth::request::{Radix, Request, Silent, StateReader, Task};
use qgimli_synth::{Arguments, Format, Program};

/// Reading, counting and checking do not panic, and every export reads back the same.
pub fn circuit(data: &[u8]) -> bool {
    let Ok(program) = Program::read(data, &Silent) else { return false };
    if program.resources().gates > 5_000 || program.qubits() > 200 {
        return true;
    }
    for format in [Format::Qasm2, Format::Qasm3, Format::Json, Format::Qc] {
        let mut text = String::new();
        if program.export(format, &mut text).is_err() {
            let r = program.resources();
            assert!(format == Format::Qc && r.measure + r.reset > 0, "{format}");
            continue;
        }
        let again = Program::read(text.as_bytes(), &Silent).unwrap();
        assert_eq!(again.ops(), program.ops());
    }
    if data.len().is_multiple_of(16) {
        let request = Request::new(Task::Check)
            .with("samples", 64)
            .and_then(|request| request.with("word", 2));
        let _ = request.unwrap().with_circuit(program).check(&Silent);
    }
    true
}

/// The first two bytes choose the flags and the size of the pieces in which the text arrives.
pub fn states(data: &[u8]) -> bool {
    let [flags, size, text @ ..] = data else { return false };
    let word = [32, 8, 64, 5][usize::from(flags >> 2 & 3)];
    let parameters = Arguments::new().with("word", word).unwrap().resolve().unwrap();
    let radix = [None, None, Some(Radix::Decimal), Some(Radix::Hex)][usize::from(flags >> 4 & 3)];
    let characters: Vec<char> = String::from_utf8_lossy(text).chars().collect();
    let [whole, in_pieces] = [usize::MAX, 1 + usize::from(*size)].map(|size| {
        let mut reader = StateReader::new(&parameters, flags & 1 == 1, radix);
        let mut pieces = characters.chunks(size).map(String::from_iter).chain([String::new()]);
        pieces.try_for_each(|piece| reader.feed(&piece)).map(|()| reader.take_states())
    });
    assert_eq!(whole, in_pieces);
    whole.is_ok_and(|states| {
        assert!(states.as_flattened().iter().all(|&word| word <= parameters.word_mask()));
        true
    })
}
