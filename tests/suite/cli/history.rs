//! The REPL's history file.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::TempDir;

use crate::terminal::{self, Terminal, command};

const UP: &str = "\x1b[A";
const HEADER: &str = "{\"format\":\"osier-history\",\"version\":1}\n";

fn repl(home: &Path) -> Terminal {
    let mut repl = Terminal::start(command(home).env("OSIER_HISTORY", "history"));
    repl.shows("osier>");
    repl
}

/// Starts with `content` in the file and presses `keys`, which must give 42. Gives the screen, and
/// the file as it is then.
fn after(content: impl AsRef<[u8]>, keys: &str) -> (String, String) {
    let home = TempDir::new().unwrap();
    fs::write(home.path().join("history"), content).unwrap();
    let screen = terminal::text(repl(home.path()).press(keys).shows("\n42\nosier>").screen());
    (screen, String::from_utf8_lossy(&fs::read(home.path().join("history")).unwrap()).into())
}

#[test]
fn it_is_kept_in_private_in_the_usual_place_even_if_the_repl_is_killed() {
    let home = TempDir::new().unwrap();
    for keys in ["'\r\"é\\\\\"\r", &format!("{UP}\r")] {
        let mut repl = Terminal::start(command(home.path()));
        repl.shows("osier>").press(keys).shows("\n\"é\\\\\"\nosier>");
    }
    let path = home.path().join(".local/state/osier/history");
    let entry = r#""'\n       \"é\\\\\"""#;
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("{HEADER}{entry}\n"));
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(path.parent().unwrap().metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn two_repls_share_it() {
    let home = TempDir::new().unwrap();
    let mut repls = [repl(home.path()), repl(home.path())];
    for turn in 0..3 {
        repls[turn % 2].press(&format!("{turn}\r")).shows(&format!("\n{turn}\nosier>"));
    }
    let content = fs::read_to_string(home.path().join("history")).unwrap();
    assert_eq!(content, format!("{HEADER}\"0\"\n\"1\"\n\"2\"\n"));
}

#[test]
fn damaged_lines_are_passed_over() {
    let content = [HEADER.as_bytes(), b"\"(* 6 7)\"\r\n\xFF\n\"cut sh"].concat();
    let (_, content) = after(content, &format!("{UP} \r"));
    assert!(content.ends_with("\"cut sh\n\"(* 6 7) \"\n"), "{content}");
}

#[test]
fn a_file_of_another_kind_or_version_is_left_alone() {
    let newer = HEADER.replace('1', "2");
    for (content, reason) in [("my notes\n", "something"), (newer.as_str(), "another")] {
        let (screen, left) = after(content, "42\r");
        assert!(screen.replace('\n', "").contains(reason), "{screen}");
        assert_eq!(left, content);
    }
}

#[test]
fn a_long_one_loses_its_oldest_entries() {
    let entries = |range: std::ops::Range<u32>| -> String {
        range.map(|number| format!("\"{number}\"\n")).collect()
    };
    let (_, content) = after(format!("{HEADER}{}", entries(0..20_000)), "42\r");
    assert!(content == format!("{HEADER}{}\"42\"\n", entries(10_000..20_000)));
}
