//! Files as editors save them: UTF-16 is turned into bytes that can be parsed, and back.

use std::borrow::Cow;

use crate::diagnostic::{Error, ErrorKind};

pub(crate) const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

/// How a file's text is stored. Every 8-bit code page is `Bytes`: only its comments are not ASCII.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Bytes,
    Utf16 { big_endian: bool },
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(256)];
        // With no byte-order mark, UTF-16 shows as ASCII with a NUL beside nearly every letter.
        let mostly = |letter: usize| {
            let ascii = |pair: &&[u8]| pair[letter] != 0 && pair[letter] < 0x80 && pair[1 - letter] == 0;
            head.len() >= 4 && head.chunks_exact(2).filter(ascii).count() * 4 >= head.len()
        };
        match head {
            [0xFF, 0xFE, ..] => Self::Utf16 { big_endian: false },
            [0xFE, 0xFF, ..] => Self::Utf16 { big_endian: true },
            _ if mostly(0) => Self::Utf16 { big_endian: false },
            _ if mostly(1) => Self::Utf16 { big_endian: true },
            _ => Self::Bytes,
        }
    }

    /// The text of a file. A UTF-16 byte-order mark becomes the UTF-8 one, so `encode` undoes this exactly.
    pub fn decode(kind: ErrorKind, name: &str, bytes: Cow<'_, [u8]>) -> Result<(Self, Vec<u8>), Error> {
        let encoding = Self::of(&bytes);
        let Self::Utf16 { big_endian } = encoding else { return Ok((encoding, bytes.into_owned())) };
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        match String::from_utf16(&units) {
            Ok(text) if bytes.len().is_multiple_of(2) => Ok((encoding, text.into_bytes())),
            _ => Err(Error::unlocated(
                kind,
                format!("{name} starts as UTF-16 text, but is incomplete or damaged"),
                "Save it again from the editor, as plain ASCII or UTF-8.",
            )),
        }
    }

    pub fn encode(self, text: Vec<u8>) -> Vec<u8> {
        let Self::Utf16 { big_endian } = self else { return text };
        let pair = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        String::from_utf8_lossy(&text).encode_utf16().flat_map(pair).collect()
    }
}
