//! A thousand programs from senders that are slow, pause, or give up.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::thread;
use std::time::Duration;

use fastrand::Rng;

use crate::support::binary::Folder;
use crate::support::watcher::{JOB, log, sha256, start, until_logged};

const SENDERS: usize = 8;
const EACH: usize = 125;

/// A main program and its subprogram. Every third has no `%`.
fn program(pass: &str, number: usize) -> String {
    let text = format!("O{number:04}\n{pass}M98 P9999\nM30\nO9999\nG0 X70.\nM99\n");
    if number.is_multiple_of(3) { text } else { format!("%\n{text}%\n") }
}

/// Gives the name, what has arrived, and whether that is whole.
fn send(folder: &Folder, pass: &str, number: usize, rng: &mut Rng) -> (String, String, bool) {
    let (name, whole) = (format!("{}/{number}.nc", number % 5), program(pass, number + 1));
    let gives_up = number.is_multiple_of(10);
    let text = if gives_up { &whole[..rng.usize(20..whole.find("M30").unwrap())] } else { &whole };
    let (is_renamed, is_opened_for_each_piece) = (number % 4 == 1, number % 4 == 2);
    let path = folder.path(&format!("in/{name}{}", if is_renamed { ".tmp" } else { "" }));
    let open = || File::options().append(true).create(true).open(&path).unwrap();
    // One pause is just after the M30. Each is longer than the settling time.
    let mut cuts = [rng.usize(..text.len() - 1), text.find("O9999").unwrap_or(0), text.len()];
    cuts.sort_unstable();
    let (mut file, mut sent) = (None, 0);
    for cut in cuts {
        file.get_or_insert_with(open).write_all(&text.as_bytes()[sent..cut]).unwrap();
        sent = cut;
        if is_opened_for_each_piece || cut == text.len() {
            file = None;
        }
        if cut < text.len() {
            thread::sleep(Duration::from_millis(rng.u64(60..200)));
        }
    }
    if is_renamed {
        fs::rename(&path, folder.path(&format!("in/{name}"))).unwrap();
    }
    (name, text.to_owned(), !gives_up)
}

#[test]
#[ignore = "takes two minutes"]
fn each_is_published_or_rejected_exactly_once() {
    for flags in ["", "--poll"] {
        let folder = Folder::with_pass();
        (0..5).for_each(|machine| folder.write(&format!("in/{machine}/.keep"), ""));
        let (pass, _watcher) = (folder.read("pass.nc"), start(&folder, &format!("{JOB} {flags} --patience 10")));
        let sender = |sender: usize| {
            let mut rng = Rng::with_seed(sender as u64);
            (sender * EACH..(sender + 1) * EACH)
                .map(|number| send(&folder, &pass, number, &mut rng))
                .collect::<Vec<_>>()
        };
        let sent: Vec<(String, String, bool)> = thread::scope(|scope| {
            let senders: Vec<_> = (0..SENDERS).map(|number| scope.spawn(move || sender(number))).collect();
            senders.into_iter().flat_map(|sender| sender.join().unwrap()).collect()
        });
        until_logged(&folder, SENDERS * EACH);

        let lines = log(&folder);
        let by_name: BTreeMap<&str, _> = lines.iter().map(|line| (line["file"].as_str().unwrap(), line)).collect();
        assert_eq!((lines.len(), by_name.len(), folder.tree("send").len()), (1000, 1000, 900));
        for (name, text, is_whole) in sent {
            let line = by_name[name.as_str()];
            assert_eq!(line["status"], if is_whole { "published" } else { "rejected" }, "{name}");
            assert_eq!(folder.read(line["original"].as_str().unwrap()), text);
            if is_whole {
                let published = folder.read(&format!("send/{name}"));
                assert_eq!(line["output_sha256"], sha256(&published));
                assert_eq!(edgelife::restore("", published.as_bytes()).unwrap().program, text.as_bytes());
            }
        }
    }
}
