//! Serves the page, which is built in, to this computer only.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{self, Body};
use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, header};
use axum::response::Response;
use tokio::sync::Notify;

use super::api;
use super::guard::Guard;
use super::save::setup_sheet;
use super::session::Session;
use crate::diagnostic::Error;

/// The largest request of the page has a few hundred bytes.
const MOST_REQUEST_BYTES: usize = 16 << 10;
/// For the last answer to leave before the process ends.
const LAST_PAUSE: Duration = Duration::from_millis(200);

const HTML: &str = "text/html; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";
const REFUSED: &str = "Refused. Open the full address that `edgelife review` printed.\n";

/// Nothing from elsewhere, no inline script, and no way for a script to turn text into markup.
const POLICY_OF_PAGE: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
const POLICY_OF_SHEET: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

macro_rules! built_in {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../page/", $name)))),*] };
}

const PAGE_FILES: &[(&str, &str)] = built_in!(
    "index.html",
    "style.css",
    "main.js",
    "dom.js",
    "store.js",
    "numbers.js",
    "fields.js",
    "facts.js",
    "stock.js",
    "toolpath.js",
    "choice.js",
    "curve.js",
    "check.js",
    "listing.js",
    "charts.js",
    "save.js",
);

pub(crate) struct Server {
    listener: TcpListener,
    shared: Arc<Shared>,
}

struct Shared {
    guard: Guard,
    session: Session,
    quit: Notify,
}

impl Server {
    /// With port 0 the system picks one.
    pub fn bind(session: Session, port: u16) -> Result<Self, Error> {
        let failed = |error: io::Error| {
            let message = format!("cannot open port {port} for the page: {error}");
            Error::configuration(message, "Choose another port, or leave out --port to get a free one.")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(failed)?;
        let guard = Guard::new(listener.local_addr().map_err(failed)?.port())?;
        Ok(Self { listener, shared: Arc::new(Shared { guard, session, quit: Notify::new() }) })
    }

    pub fn address(&self) -> String {
        self.shared.guard.address()
    }

    /// Until the page is closed with its button.
    pub fn run(self) -> Result<(), Error> {
        let failed =
            |error: io::Error| Error::configuration(format!("cannot serve the page: {error}"), "Start it again.");
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
        self.listener.set_nonblocking(true).map_err(failed)?;
        let served = runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            let routes = Router::new().fallback(handle).with_state(self.shared.clone());
            tokio::spawn(axum::serve(listener, routes).into_future());
            self.shared.quit.notified().await;
            tokio::time::sleep(LAST_PAUSE).await;
            Ok(())
        });
        self.shared.session.finish_saving();
        // A point of the curve that is still being worked out is of no use now.
        runtime.shutdown_background();
        served.map_err(failed)
    }
}

fn respond(status: StatusCode, kind: &'static str, policy: &'static str, text: impl Into<Body>) -> Response {
    let mut response = Response::new(text.into());
    *response.status_mut() = status;
    for (name, value) in [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_SECURITY_POLICY, policy),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn refuse(status: StatusCode, text: &'static str) -> Response {
    respond(status, TEXT, POLICY_OF_PAGE, text)
}

async fn handle(State(shared): State<Arc<Shared>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let Some(name) = shared.guard.admit(head.uri.path(), &head.headers) else {
        return refuse(StatusCode::FORBIDDEN, REFUSED);
    };
    let stated_size = head.headers.get(header::CONTENT_LENGTH).and_then(|size| size.to_str().ok()?.parse::<u64>().ok());
    let bytes = match stated_size {
        Some(size) if size > MOST_REQUEST_BYTES as u64 => None,
        _ => body::to_bytes(body, MOST_REQUEST_BYTES).await.ok(),
    };
    let Some(bytes) = bytes else { return refuse(StatusCode::PAYLOAD_TOO_LARGE, "The request is too large.\n") };
    match (head.method, name) {
        (Method::POST, "api") => match serde_json::from_slice(&bytes) {
            Ok(request) => in_background(move || answer(&shared, request)).await,
            Err(_) => refuse(StatusCode::BAD_REQUEST, "The request is not one that the page makes.\n"),
        },
        (Method::GET, "sheet") => in_background(move || sheet(&shared.session)).await,
        (Method::GET | Method::HEAD, name) => page_file(if name.is_empty() { "index.html" } else { name }),
        _ => refuse(StatusCode::METHOD_NOT_ALLOWED, "The request is not one that the page makes.\n"),
    }
}

async fn in_background(work: impl FnOnce() -> Response + Send + 'static) -> Response {
    let done = tokio::task::spawn_blocking(work).await;
    done.unwrap_or_else(|_| refuse(StatusCode::INTERNAL_SERVER_ERROR, "edgelife has failed. Its window says more.\n"))
}

fn answer(shared: &Shared, request: api::Request) -> Response {
    if matches!(request, api::Request::Quit) {
        shared.quit.notify_one();
    }
    respond(StatusCode::OK, "application/json", POLICY_OF_PAGE, api::reply(&shared.session, request).to_string())
}

fn sheet(session: &Session) -> Response {
    let state = session.state().ok();
    match state
        .as_ref()
        .and_then(|state| Some(setup_sheet(&state.files, &state.draft, state.outcome()?, state.units())))
    {
        Some(sheet) => respond(StatusCode::OK, HTML, POLICY_OF_SHEET, sheet),
        None => refuse(StatusCode::NOT_FOUND, "A program that is refused has no setup sheet.\n"),
    }
}

fn page_file(name: &str) -> Response {
    let Some((_, text)) = PAGE_FILES.iter().find(|(known, _)| *known == name) else {
        return refuse(StatusCode::NOT_FOUND, "There is no such page.\n");
    };
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => HTML,
    };
    respond(StatusCode::OK, kind, POLICY_OF_PAGE, *text)
}
