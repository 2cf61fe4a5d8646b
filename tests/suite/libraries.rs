//! Every name of every standard library is exported, and bound.

use std::collections::BTreeSet;

use osier_eval::Env;
use osier_reader::{Sexp, Source};
use osier_stdlib::{Library, libraries};

const KEYWORD_AS_VARIABLE: &str = "osier::syntax::keyword_as_variable";

/// The value of a program as it is written, or the code of its error.
fn run(text: &str) -> String {
    let mut env = Env::new();
    match env.run(&Source::new("names.scm", text)) {
        Ok(value) => env.write(&value).unwrap(),
        Err(error) => error.code().into(),
    }
}

fn exports(library: &Library) -> BTreeSet<String> {
    library.exports().map(|(name, _)| name.into()).collect()
}

fn names(list: &Sexp) -> Vec<String> {
    list.as_list().unwrap().iter().map(Sexp::to_string).collect()
}

/// Whether using the name as a variable is an error of syntax. That is not so for `_`, which is
/// also the variable that holds a REPL's last result.
fn is_keyword(library: &str, name: &str) -> bool {
    name == "_" || run(&format!("(import (only ({library}) {name})) {name}")) == KEYWORD_AS_VARIABLE
}

#[test]
fn the_libraries_of_the_report_export_its_names_and_no_others() {
    let report = osier_reader::read(&Source::new("names", include_str!("r7rs-names.scm"))).unwrap();
    assert_eq!(report.len(), 16);
    for entry in &report {
        let [name, keywords, procedures] = entry.as_list().unwrap() else { panic!("{entry}") };
        let (name, keywords, procedures) =
            (names(name).join(" "), names(keywords), names(procedures));
        let library = libraries().find(|library| library.name() == name).expect(&name);
        assert_eq!(exports(library), keywords.iter().chain(&procedures).cloned().collect());
        for keyword in &keywords {
            assert!(is_keyword(&name, keyword), "{keyword} in ({name})");
        }
        for procedure in &procedures {
            let imports = format!("(import ({name}) (prefix (scheme base) base:))");
            let answer = run(&format!("{imports} (base:procedure? {procedure})"));
            assert_eq!(answer, "#t", "{procedure} in ({name})");
        }
    }
}

#[test]
fn every_export_of_every_library_is_bound() {
    for library in libraries() {
        for name in exports(library) {
            let outcome = run(&format!("(import ({})) {name}", library.name()));
            let is_bound = !outcome.starts_with("osier::") || is_keyword(library.name(), &name);
            assert!(is_bound, "{name} in ({}): {outcome}", library.name());
        }
    }
}

#[test]
fn the_features_name_the_srfis_that_can_be_imported() {
    let names =
        libraries().map(|library| Vec::from_iter(library.name().split(' ').take(2)).join("-"));
    let importable: BTreeSet<_> = names.filter(|name| name.starts_with("srfi-")).collect();
    let features = osier_ast::features().filter(|feature| feature.starts_with("srfi-"));
    assert_eq!(importable, features.map(String::from).collect());
}
