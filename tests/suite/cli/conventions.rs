//! `osier doc`, and what any command is expected to have.

use crate::command::osier;

#[test]
fn doc_describes_procedures_and_forms() {
    for (name, signature) in [("vector-map", "(vector-map "), ("let*", "(let* "), ("-", "(- ")] {
        let page = osier(&["doc", name]).exits(0).stdout;
        assert!(page.starts_with(signature) && page.contains("(scheme base)"), "{page}");
    }
}

#[test]
fn doc_suggests_near_names() {
    osier(&["doc", "strng-append"]).exits(1).saying(&["did you mean `string-append`"]);
    osier(&["doc", "upcase"]).exits(1).saying(&["`char-upcase`", "`string-upcase`"]);
}

#[test]
fn every_name_that_a_program_starts_with_is_documented() {
    let reference: String = crate::manual::reference::pages().into_values().collect();
    assert!(!reference.contains("|  |") && !reference.contains("| `` "));
    let words: Vec<_> = reference.split([' ', '(', ')', '`']).collect();
    let names = osier_eval::Env::new().names();
    assert_eq!(names.iter().find(|name| !words.contains(&name.as_str())), None);
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = osier(&["completions", shell]).exits(0).stdout;
        assert!(script.contains("bytecode") && script.contains("max-memory"), "{shell}");
    }
}

#[test]
fn a_mistyped_command_is_recognised() {
    osier(&["chekc", "a.scm"]).exits(2).saying(&["did you mean `osier check`?"]);
    osier(&["chekc"]).file("chekc", "(display 1)").prints("1");
}

#[test]
fn several_values_take_a_line_each() {
    osier(&["-e", "(floor/ 7 2)"]).prints("3\n1\n");
    osier(&["-e", "(values)"]).prints("");
}
