//! A small standard library and a host with files in memory, in place of the later stages.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use osier_ast::{Catalogue, Exp, Exports, Host, Keyword, LibraryName, Lowerer};
use osier_reader::{Datum, Diagnostic, ErrorKind, Name, Opaque, Sexp, Source, Span};

const BASE: [&str; 10] = ["+", "*", "=", "apply", "car", "cdr", "cons", "list", "length", "assert"];
const ASSERT: &str = "(define-syntax assert (syntax-rules () ((_ x) (if x #t (%fail 'x)))))";

const FILES: &[(&str, &str)] = &[
    ("app/two.scm", "(define two 2) two"),
    ("app/LOUD.scm", "(LIST 'A)"),
    ("app/self.scm", "(include \"self.scm\")"),
    ("app/open.scm", "(car"),
    (
        "app/near.sld",
        "(define-library (near) (export x) (import (scheme base)) (begin (define x 1)))",
    ),
    ("lib/near.sld", "(define-library (near) (export hidden))"),
    ("lib/far.scm", "'far"),
    (
        "lib/geo/area.sld",
        r#"(define-library (geo area)
             (include-library-declarations "exports.scm")
             (import (scheme base))
             (include "body.scm"))"#,
    ),
    ("lib/geo/exports.scm", "(export unit (rename sq squared))"),
    (
        "lib/geo/body.scm",
        "(define unit 1)
         (define (times a b) (* a b))
         (define-syntax sq (syntax-rules () ((_ x) (times x x))))",
    ),
    ("lib/ping.sld", "(define-library (ping) (import (pong)))"),
    ("lib/pong.sld", "(define-library (pong) (import (ping)))"),
    ("lib/misnamed.sld", "(define-library (other))"),
];

pub fn lowerer() -> Lowerer {
    Lowerer::with_catalogue(Arc::new(TestCatalogue))
}

struct TestCatalogue;

impl Catalogue for TestCatalogue {
    fn library(&self, name: &LibraryName) -> Option<Exports> {
        let names: Vec<&str> = match name.to_string().as_str() {
            "(scheme base)" => {
                Keyword::ALL.iter().map(|keyword| keyword.name()).chain(BASE).collect()
            }
            "(scheme load)" => vec!["load"],
            "(srfi 1)" => vec!["fold"],
            _ => return None,
        };
        Some(names.into_iter().map(|name| (name.into(), name.into())).collect())
    }

    fn libraries(&self) -> Vec<LibraryName> {
        [["scheme", "base"], ["scheme", "load"], ["srfi", "1"]].map(LibraryName::new).into()
    }

    fn prelude(&self, name: &str) -> Option<Name> {
        (BASE.contains(&name) || name == "load").then(|| name.into())
    }

    fn system_macro(&self, name: &str) -> Option<Sexp> {
        let read = || osier_reader::read(&Source::builtin("system", ASSERT)).unwrap().remove(0);
        (name == "assert").then(read)
    }
}

/// Its every procedural macro gives the list of its operands in reverse.
#[derive(Default)]
pub struct TestHost {
    pub fuel: Option<u64>,
    pub spent: u64,
    pub files_read: Vec<PathBuf>,
}

impl Host for TestHost {
    fn charge(&mut self, units: u64, _: &Span) -> Result<(), Diagnostic> {
        self.spent += units;
        if self.fuel.is_some_and(|fuel| self.spent > fuel) {
            return Err(Diagnostic::error("test::fuel", "out of fuel").with_kind(ErrorKind::Limit));
        }
        Ok(())
    }

    fn read_file(&mut self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        let found = FILES.iter().find(|(name, _)| Path::new(name) == path);
        self.files_read.extend(found.map(|_| path.to_owned()));
        Ok(found.map(|(name, text)| Source::new(name, *text)))
    }

    fn library_path(&self) -> Vec<PathBuf> {
        vec!["lib".into()]
    }

    fn transformer(&mut self, _: &Exp) -> Result<Opaque, Diagnostic> {
        Ok(Opaque::new(()))
    }

    fn transform(&mut self, _: &Opaque, form: &Sexp) -> Result<Sexp, Diagnostic> {
        let operands = form.as_list().unwrap()[1..].iter().rev().cloned();
        Ok(Sexp::new(Datum::List(operands.collect()), form.span.clone()))
    }
}
