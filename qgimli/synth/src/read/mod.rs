//! Reads what users bring, as they paste and save it.

mod calls;
mod circuit;
mod parameters;
pub(crate) mod states;
pub(crate) mod wires;

/// The bytes of `source` in UTF-8. A byte-order mark may name another encoding. Bytes that fit none become
/// U+FFFD, which is harmless in a comment.
pub fn as_utf8(source: impl std::io::Read) -> impl std::io::Read {
    encoding_rs_io::DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding_rs::UTF_8))
        .bom_override(true)
        .build(source)
}

const ZERO_BYTE: &str = "has a zero byte, as UTF-16 without a byte-order mark does; \
    save the file as UTF-8, or with that mark";
