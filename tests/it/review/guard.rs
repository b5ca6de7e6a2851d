//! Who may ask, and for what.

use std::net::{TcpListener, TcpStream};

use serde_json::json;

use crate::support::binary::Folder;
use crate::support::review::{Review, setting};

#[test]
fn a_request_needs_the_token_and_the_pages_own_host_and_origin() {
    let folder = Folder::with_pass();
    let (review, other) = (Review::start(&folder, "pass.nc"), Review::start(&folder, "pass.nc"));
    let (host, token) = (&review.host, &review.token);
    assert!(token.len() == 32 && *token != other.token);
    let status = |path: &str, headers: &str| {
        let [get, post] = [format!("GET {path}"), format!("POST {path}api")]
            .map(|line| review.raw(&format!("{line} HTTP/1.1\n{headers}\nContent-Length: 6"), b"\"view\""));
        assert_eq!((get.0, post.1.contains("pass.nc")), (post.0, post.0 == 200));
        get.0
    };
    let (own_path, own_host) = (format!("/{token}/"), format!("Host: {host}"));
    assert_eq!(status(&own_path, &own_host), 200);
    assert_eq!(status(&own_path, &format!("{own_host}\nOrigin: http://{host}")), 200);
    for path in [
        "/".to_owned(),
        "//".to_owned(),
        format!("/{}/", other.token),
        format!("/{}/", &token[..31]),
        format!("/{token}0/"),
    ] {
        assert_eq!(status(&path, &own_host), 403, "{path}");
    }
    let port = host.rsplit(':').next().unwrap();
    for headers in [
        format!("Host: shop.example:{port}"),
        format!("Host: {}", other.host),
        format!("{own_host}\nHost: shop.example"),
        "Accept: */*".to_owned(),
        format!("{own_host}\nOrigin: http://shop.example"),
        format!("{own_host}\nOrigin: http://{}", other.host),
        format!("{own_host}\nOrigin: null"),
    ] {
        assert_eq!(status(&own_path, &headers), 403, "{headers}");
    }
}

#[test]
fn a_large_or_a_strange_request_is_refused_and_the_page_goes_on() {
    let folder = Folder::with_pass();
    let review = Review::start(&folder, "pass.nc");
    let post = format!("POST /{}/api HTTP/1.1\nHost: {}", review.token, review.host);
    assert_eq!(review.raw(&format!("{post}\nContent-Length: 99999999999999"), b"").0, 413);
    let chunked = format!("5000\r\n{}\r\n0\r\n\r\n", " ".repeat(0x5000));
    assert_eq!(review.raw(&format!("{post}\nTransfer-Encoding: chunked"), chunked.as_bytes()).0, 413);
    assert_eq!(review.raw(&format!("{post}\n{}", "X-Pad: 1\n".repeat(200).trim_end()), b"").0, 431);
    for body in ["", "{", r#"{"read":"pass.nc"}"#, r#"{"rows":{"from":-1,"count":1}}"#] {
        assert_eq!(review.raw(&format!("{post}\nContent-Length: {}", body.len()), body.as_bytes()).0, 400, "{body}");
    }
    for request in [json!({ "rows": { "from": u64::MAX, "count": u64::MAX } }), json!({ "drawing": u32::MAX })] {
        assert_eq!(review.ask(request), json!([]));
    }
    review.ask(json!({ "row-near": { "drawing": 0, "axes": [7, u64::MAX], "point": [1e30, 0] } }));
    review.refusal(json!({ "change": { "part-has-not-moved": { "number": u64::MAX } } }));
    review.refusal(json!({ "change": { "goal": { "point": 1e300 } } }));
    assert_eq!(review.view()["revision"], 0);
}

#[test]
fn the_page_cannot_name_a_file() {
    let folder = Folder::with_pass();
    folder.write("other.yaml", "extends: haas-st20");
    let review = Review::start(&folder, "pass.nc");
    for name in ["pass.nc", "../pass.nc", "%2e%2e/pass.nc", "/etc/passwd", "package.json"] {
        assert_eq!(review.get(name).0, 404, "{name}");
    }
    for id in [
        "machine.extends",
        "job.catalogue",
        "job.law",
        "job.tool_library",
        "tool.T1.law",
        "job.stock.stl",
        "job.machine",
    ] {
        assert_eq!(review.refusal(setting(id, "other.yaml")), "this cannot be changed here", "{id}");
    }
    assert!(review.refusal(setting("job.material", "1045\nmachine: other.yaml")).contains("unknown material"));
    let page = review.get("").1;
    assert!(page.contains("default-src 'none'") && page.contains("frame-ancestors 'none'"));
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_on_one_loopback_address_and_the_port_that_is_asked_for() {
    let folder = Folder::with_pass();
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    folder.fails(&format!("review pass.nc --no-open --port {port}"), 2, &["cannot open port"]);
    drop(taken);
    let mut review = Review::start(&folder, &format!("pass.nc --port {port}"));
    assert_eq!(review.host, format!("127.0.0.1:{port}"));
    // A server on all addresses would answer here too.
    assert!(TcpStream::connect(("127.0.0.2", port)).is_err());
    review.ask(json!("quit"));
    assert!(review.server.wait().unwrap().success());
}

#[test]
fn a_wrong_path_or_a_faulty_job_is_said_at_once() {
    let folder = Folder::with_pass();
    for (args, says) in [
        ("gone.nc", "cannot read gone.nc"),
        (".", "one program file"),
        ("pass.nc -o pass.nc", "overwrite an input"),
        ("pass.nc -o pass.job.yaml", "pass.job.yaml"),
    ] {
        folder.fails(&format!("review {args} --no-open"), 2, &[says]);
    }
    folder.write("pass.job.yaml", "version: 1\nmateral: 1045\n");
    folder.fails("review pass.nc --no-open", 2, &["line 2", "Did you mean `material`"]);
}
