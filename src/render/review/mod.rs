//! What the review page and the setup sheet say of a report.
