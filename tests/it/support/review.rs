//! `edgelife review`, asked as its page asks it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use super::binary::Folder;

pub struct Review {
    pub server: Child,
    /// With its port.
    pub host: String,
    pub token: String,
}

impl Review {
    /// `args` follow the word `review`.
    pub fn start(folder: &Folder, args: &str) -> Self {
        let mut command = folder.command(&format!("review {args} --no-open"));
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let place = address.strip_prefix("http://").and_then(|rest| rest.strip_suffix("/\n"));
        let (host, token) = place.and_then(|place| place.split_once('/')).expect("the first line is the address");
        Self { server, host: host.to_owned(), token: token.to_owned() }
    }

    /// The status and all that follows it. `head` has the request line and the headers, a line each.
    pub fn raw(&self, head: &str, body: &[u8]) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let head = format!("{head}\nConnection: close\n\n").replace('\n', "\r\n");
        // A refusal may close the connection while the request is still being sent.
        stream.write_all(&[head.as_bytes(), body].concat()).ok();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).ok();
        let reply = String::from_utf8(reply).unwrap();
        (reply["HTTP/1.1 ".len()..][..3].parse().unwrap(), reply)
    }

    pub fn get(&self, name: &str) -> (u16, String) {
        self.raw(&format!("GET /{}/{name} HTTP/1.1\nHost: {}", self.token, self.host), b"")
    }

    pub fn reply(&self, request: Value) -> Value {
        let body = request.to_string();
        let head = format!("POST /{}/api HTTP/1.1\nHost: {}\nContent-Length: {}", self.token, self.host, body.len());
        let (status, reply) = self.raw(&head, body.as_bytes());
        assert_eq!(status, 200, "{body}\n{reply}");
        serde_json::from_str(reply.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    #[track_caller]
    pub fn ask(&self, request: Value) -> Value {
        let mut reply = self.reply(request.clone());
        assert!(reply["error"].is_null(), "{request}: {reply}");
        reply["answer"].take()
    }

    /// The message of a request that must be refused.
    #[track_caller]
    pub fn refusal(&self, request: Value) -> String {
        self.reply(request)["error"]["message"].as_str().expect("it was not refused").to_owned()
    }

    pub fn view(&self) -> Value {
        self.ask(json!("view"))
    }

    #[track_caller]
    pub fn change(&self, change: Value) -> Value {
        self.ask(json!({ "change": change }))
    }

    #[track_caller]
    pub fn set(&self, id: &str, text: &str) -> Value {
        self.ask(setting(id, text))
    }

    /// The view, once every goal and point is worked out.
    pub fn explored(&self) -> Value {
        loop {
            let view = self.ask(json!("explore"));
            if view["result"]["is_curve_complete"] == true {
                return view;
            }
        }
    }

    pub fn rows(&self) -> Vec<Value> {
        let count = self.view()["result"]["row_count"].as_u64().unwrap();
        let chunks = (0..count).step_by(500).map(|from| self.ask(json!({ "rows": { "from": from, "count": 500 } })));
        chunks.flat_map(|chunk| list(&chunk).to_vec()).collect()
    }

    pub fn saving(&self, may_replace: bool) -> Value {
        json!({ "save": { "revision": self.view()["revision"], "may_replace": may_replace } })
    }

    /// Saves, and checks that the command which the page shows writes the same bytes. Gives those.
    #[track_caller]
    pub fn save(&self) -> Vec<u8> {
        let view = self.ask(self.saving(false));
        let (path, command) = (view["save"]["program"].as_str().unwrap(), view["save"]["command"].as_str().unwrap());
        let saved = std::fs::read(path).unwrap();
        std::fs::remove_file(path).unwrap();
        let ran = Command::new("sh").args(["-c", command]).current_dir("/").output().unwrap();
        assert!(ran.status.success(), "{command}\n{}", String::from_utf8_lossy(&ran.stderr));
        assert!(std::fs::read(path).unwrap() == saved, "{command} writes other bytes");
        saved
    }
}

impl Drop for Review {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

pub fn setting(id: &str, text: &str) -> Value {
    json!({ "change": { "field": { "id": id, "text": text } } })
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Its value and its standing, as `50 given`.
#[track_caller]
pub fn field(view: &Value, id: &str) -> String {
    let form = &view["form"];
    let of_tools = list(&form["tools"]).iter().flat_map(|tool| list(&tool["fields"]));
    let mut all = list(&form["machine"]).iter().chain(list(&form["job"])).chain(of_tools);
    let found = all.find(|field| field["id"] == id).expect(id);
    format!("{} {}", found["value"].as_str().unwrap(), found["standing"].as_str().unwrap())
}

/// `side` is "before" or "after".
pub fn text_of(row: &Value, side: &str) -> String {
    list(&row[side]).iter().map(|text| text["text"].as_str().unwrap()).collect()
}
