//! A total of which some terms may not be known.

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sum {
    known: f64,
    has_gaps: bool,
}

impl Sum {
    pub fn add(&mut self, term: Option<f64>) {
        match term.filter(|term| term.is_finite()) {
            Some(term) => self.known += term,
            None => self.has_gaps = true,
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.known += other.known;
        self.has_gaps |= other.has_gaps;
    }

    pub fn known(self) -> f64 {
        self.known
    }

    /// The known terms' total. With only unknown ones it is unknown, never zero.
    pub fn value(self) -> Option<f64> {
        (self.known > 0.0 || !self.has_gaps).then_some(self.known)
    }

    pub fn is_partial(self) -> bool {
        self.has_gaps && self.known > 0.0
    }
}
