//! A small editor, with a folder of its own and a server on another thread.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, PipeWriter, Read, Write};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use osier_lsp::{Project, Server};
use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Client {
    folder: TempDir,
    input: PipeWriter,
    output: Receiver<Value>,
    /// What has come, and has not been asked for.
    pub unread: VecDeque<Value>,
    server: JoinHandle<io::Result<()>>,
    count: i32,
}

impl Client {
    pub fn new() -> Client {
        Client::of(Project::default())
    }

    pub fn of(project: Project) -> Client {
        let mut client = Client::uninitialized(Server::new(project));
        client.initialize(json!({}));
        client
    }

    pub fn uninitialized(server: Server) -> Client {
        let ((from_client, input), (from_server, to_client)) =
            (io::pipe().unwrap(), io::pipe().unwrap());
        let server = thread::spawn(move || server.serve(BufReader::new(from_client), to_client));
        let (sender, output) = channel();
        thread::spawn(move || {
            let (mut reader, mut header) = (BufReader::new(from_server), String::new());
            while reader.read_line(&mut header).unwrap() > 0 {
                let length: u64 =
                    std::mem::take(&mut header)["Content-Length:".len()..].trim().parse().unwrap();
                _ = sender.send(serde_json::from_reader((&mut reader).take(length + 2)).unwrap());
            }
        });
        let folder = tempfile::Builder::new().prefix("a b").tempdir().unwrap();
        Client { folder, input, output, unread: VecDeque::new(), server, count: 0 }
    }

    pub fn initialize(&mut self, capabilities: Value) -> Value {
        self.request("initialize", json!({"rootUri": self.uri(""), "capabilities": capabilities}))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.path(name).display()).replace(' ', "%20")
    }

    pub fn save(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn frame(&mut self, body: &[u8]) {
        self.bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.frame(
            json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes(),
        );
    }

    pub fn send(&mut self, method: &str, params: Value) -> i32 {
        self.count += 1;
        let request =
            json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params});
        self.frame(request.to_string().as_bytes());
        self.count
    }

    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        while !self.unread.iter().any(&is_wanted) {
            self.unread
                .push_back(self.output.recv_timeout(Duration::from_secs(120)).expect("a message"));
        }
        self.unread.remove(self.unread.iter().position(is_wanted).unwrap()).unwrap()
    }

    /// The result, or else the error.
    pub fn answer(&mut self, id: i32) -> Value {
        let response = self.wait(|it| it["id"] == id);
        response.get("error").unwrap_or(&response["result"]).clone()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.answer(id)
    }

    /// Opens a file, and gives the parameters of a request at its cursor.
    pub fn open(&mut self, name: &str, text: &str) -> Value {
        let document = json!({"uri": self.uri(name), "version": 0, "languageId": "scheme", "text": text.replace('¦', "")});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.cursor(name, text)
    }

    pub fn replace(&mut self, name: &str, text: &str) -> Value {
        self.change(name, json!({"text": text.replace('¦', "")}));
        self.cursor(name, text)
    }

    pub fn change(&mut self, name: &str, change: Value) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
    }

    fn cursor(&self, name: &str, text: &str) -> Value {
        let before = text.split('¦').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let at = json!({"line": before.matches('\n').count(), "character": character});
        json!({"textDocument": {"uri": self.uri(name)}, "position": at, "range": {"start": at, "end": at}})
    }

    pub fn ask(&mut self, method: &str, name: &str, text: &str) -> Value {
        let params = self.open(name, text);
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The next diagnostics of a file.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        self.wait(|it| it["params"]["uri"] == uri)["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    pub fn exit(mut self) -> io::Result<()> {
        self.notify("exit", Value::Null);
        self.server.join().unwrap()
    }
}

/// The string at `key` in each item of `list`.
pub fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    let items = list.as_array().unwrap_or_else(|| panic!("no list: {list}"));
    items.iter().map(|it| it[key].as_str().unwrap()).collect()
}

/// A range as `line:column-column`.
pub fn brief(range: &Value) -> String {
    format!(
        "{}:{}-{}",
        range["start"]["line"], range["start"]["character"], range["end"]["character"]
    )
}

/// `text` without its cursor, and with `edits` made.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut units = Vec::from_iter(text.replace('¦', "").encode_utf16());
    for edit in edits.as_array().into_iter().flatten().rev() {
        let offset = |end: &str| {
            let number = |key: &str| edit["range"][end][key].as_u64().unwrap() as usize;
            let lines = units.split_inclusive(|&it| it == u16::from(b'\n')).take(number("line"));
            lines.map(<[u16]>::len).sum::<usize>() + number("character")
        };
        units.splice(
            offset("start")..offset("end"),
            edit["newText"].as_str().unwrap().encode_utf16(),
        );
    }
    String::from_utf16(&units).unwrap()
}
