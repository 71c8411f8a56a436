//! Turns a file in any usual encoding into text, a chunk at a time.

use std::io::{self, Chain, Cursor, Read};

use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};

const CHUNK: usize = 1 << 18;

/// A source of bytes, as text.
pub struct Decoded<R> {
    source: Chain<Cursor<Vec<u8>>, R>,
    /// `None` once the source has ended.
    decoder: Option<Decoder>,
    bytes: Vec<u8>,
    chunk: String,
}

impl<R: Read> Decoded<R> {
    /// A byte-order mark decides the encoding. Without one, a zero byte in the first character
    /// means UTF-16. Bytes that are not UTF-8 become U+FFFD, which is harmless in a comment.
    pub fn new(mut source: R) -> io::Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(2).read_to_end(&mut start)?;
        let encoding = match start[..] {
            [0, 1..=255] => UTF_16BE,
            [1..=255, 0] => UTF_16LE,
            _ => UTF_8,
        };
        let source = Cursor::new(start).chain(source);
        Ok(Self {
            source,
            decoder: Some(encoding.new_decoder()),
            bytes: vec![0; CHUNK],
            chunk: String::new(),
        })
    }

    /// The text that has arrived; empty only at the end.
    pub fn next_chunk(&mut self) -> io::Result<&str> {
        self.chunk.clear();
        // No byte decodes to more than three, so the decoder never runs out of room.
        self.chunk.reserve(3 * CHUNK + 16);
        while let Some(decoder) = self.decoder.as_mut().filter(|_| self.chunk.is_empty()) {
            let length = match self.source.read(&mut self.bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                length => length?,
            };
            let _ = decoder.decode_to_string(&self.bytes[..length], &mut self.chunk, length == 0);
            if length == 0 {
                self.decoder = None;
            }
        }
        Ok(&self.chunk)
    }
}
