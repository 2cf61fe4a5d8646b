//! The library's advice speaks of its API. The command's speaks of its flags.

use osier_reader::Diagnostic;

const REWORDINGS: [(&str, &str); 5] = [
    ("`Limits::fuel`", "`--fuel`"),
    ("`Limits::memory`", "`--max-memory`"),
    ("`Limits::timeout`", "`--timeout`"),
    (
        "only its host can give it `Grant::Files`",
        "`--sandbox` denies files, and so does `--each` to a record",
    ),
    ("only its host can give it `Grant::Process`", "run it without `--sandbox`"),
];

/// `diagnostic`, as it is put to a user of the command.
pub fn with_flags(diagnostic: &Diagnostic) -> Diagnostic {
    let reword = |help: &str| {
        let more = if help.contains("it was sought as ") { "; `-I` adds a folder" } else { "" };
        REWORDINGS.iter().fold(help.to_owned(), |help, (api, flag)| help.replace(api, flag)) + more
    };
    diagnostic.help().map(reword).into_iter().fold(diagnostic.clone(), Diagnostic::with_help)
}
