//! Lets in only the page itself: not another user of this computer, and not another site in the same browser.

use axum::http::HeaderMap;
use axum::http::header::{HOST, ORIGIN};

use crate::diagnostic::Error;

const TOKEN_BYTES: usize = 16;

pub(super) struct Guard {
    token: String,
    /// As in the address.
    host: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self, Error> {
        let mut bytes = [0; TOKEN_BYTES];
        getrandom::fill(&mut bytes).map_err(|error| {
            Error::configuration(
                format!("cannot make a random address for the page: {error}"),
                "Use `edgelife optimize`.",
            )
        })?;
        // A browser leaves out the usual port.
        let host = if port == 80 { "127.0.0.1".to_owned() } else { format!("127.0.0.1:{port}") };
        Ok(Self { token: bytes.iter().map(|byte| format!("{byte:02x}")).collect(), host })
    }

    pub fn address(&self) -> String {
        format!("http://{}/{}/", self.host, self.token)
    }

    /// What follows the token in `path`. `None` if the request is refused.
    pub fn admit<'a>(&self, path: &'a str, headers: &HeaderMap) -> Option<&'a str> {
        let (token, rest) = path.strip_prefix('/')?.split_once('/')?;
        // A site whose name is made to lead to this computer still sends its own name.
        let is_own_host = headers.get_all(HOST).iter().eq([self.host.as_str()]);
        let is_own_origin = headers.get_all(ORIGIN).iter().all(|origin| *origin == format!("http://{}", self.host));
        (self.is_token(token) && is_own_host && is_own_origin).then_some(rest)
    }

    /// It takes the same time wherever the two differ.
    fn is_token(&self, given: &str) -> bool {
        let difference = given.bytes().zip(self.token.bytes()).fold(0, |bits, (one, other)| bits | (one ^ other));
        given.len() == self.token.len() && difference == 0
    }
}
