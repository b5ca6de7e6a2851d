//! A copy of a file with some spans replaced, made in one pass.

use super::document::Document;
use super::word::Span;
use crate::memory;

pub(crate) struct Editor<'a> {
    document: &'a Document,
    out: Vec<u8>,
    copied: usize,
}

impl<'a> Editor<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, out: memory::list(document.text.len() + document.text.len() / 4), copied: 0 }
    }

    /// Spans must come in file order.
    pub fn replace(&mut self, span: Span, text: &[u8]) {
        self.out.extend_from_slice(&self.document.text[self.copied..self.copied.max(span.start as usize)]);
        self.out.extend_from_slice(text);
        self.copied = self.copied.max(span.end as usize);
    }

    pub fn insert(&mut self, at: u32, text: &[u8]) {
        self.replace(Span { start: at, end: at }, text);
    }

    /// The file's bytes, in its own encoding.
    pub fn finish(mut self) -> Vec<u8> {
        self.out.extend_from_slice(&self.document.text[self.copied..]);
        self.document.encoding.encode(self.out)
    }
}
