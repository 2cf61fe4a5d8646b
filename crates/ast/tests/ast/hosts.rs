//! The vocabulary that a host adds.

use std::sync::Arc;

use osier_ast::{
    Binding, Exp, Export, Form, Global, Home, Keyword, LibraryName, Lowerer, SpecialForm,
};
use osier_reader::{Datum, Diagnostic};

use crate::{lowerer, read, show_with};

/// `(LET name value body ...)`
struct Let;

impl SpecialForm for Let {
    fn lower(&self, form: &mut Form) -> Result<Exp, Diagnostic> {
        let [name, value, body @ ..] = form.operands() else {
            return Err(form.malformed(form.span(), "expected a name and a value"));
        };
        let value = form.lower(value)?;
        let bindings = vec![Binding { local: form.bind(name)?, value }];
        Ok(Exp::Let { bindings, body: form.lower_body(body)?.into(), span: form.span().clone() })
    }

    fn signature(&self) -> Option<&str> {
        Some("(LET name value body ...)")
    }
}

/// `(json inside outside)`: only the first operand sees `kv` and `root`.
fn json(form: &mut Form) -> Result<Exp, Diagnostic> {
    let (operands, span) = (form.operands(), form.span());
    let inside = form.scope(|form| -> Result<Exp, Diagnostic> {
        form.bind_form("kv", Arc::new(key_value))?;
        let value = Exp::Unspecified(span.clone());
        let bindings = vec![Binding { local: form.bind_name("root")?, value }];
        Ok(Exp::Let { bindings, body: form.lower(&operands[0])?.into(), span: span.clone() })
    })?;
    Ok(Exp::sequence(vec![inside, form.lower(&operands[1])?], span.clone()))
}

/// `(kv #:key value)`
fn key_value(form: &mut Form) -> Result<Exp, Diagnostic> {
    match form.operands() {
        [key, value] if matches!(key.as_atom(), Some(Datum::Keyword(_))) => {
            let args = vec![Exp::Literal(form.datum(key)?), form.lower(value)?];
            Ok(Exp::call_system("cons", args, form.span().clone()))
        }
        _ => Err(Diagnostic::error("test::kv", "`kv` takes an option and a value")),
    }
}

fn show_all(lowerer: &Lowerer, programs: &[&str]) -> String {
    programs.iter().map(|text| show_with(lowerer, text)).collect()
}

#[test]
fn special_forms() {
    let mut lowerer = lowerer();
    lowerer.bind("LET", Export::form(Let));
    lowerer.bind("json", Export::form(json));
    let programs = [
        "(LET x x (define y x) y)",
        "(json (kv #:a root) (kv root))",
        "(define-syntax m (syntax-rules () ((_ x) (json (kv #:a (x root)) 0))))\n(m root)",
        "(lambda (json) (json 1))",
        "(LET x)",
        "(LET 1 2 3)",
        "(json (kv 1) 0)",
        "(list LET)",
    ];
    insta::assert_snapshot!(show_all(&lowerer, &programs));
}

#[test]
fn a_bare_lowerer_has_only_what_it_is_given() {
    let mut lowerer = lowerer().bare();
    lowerer.bind("IF", Export::Keyword(Keyword::If));
    assert_eq!(lowerer.declare("car"), Global::program("car"));
    assert_eq!(lowerer.names(), ["IF", "car"]);
    insta::assert_snapshot!(show_all(&lowerer, &["(IF a (if) (import (srfi 1)))"]));
}

#[test]
fn libraries() {
    let (mut lowerer, name) = (lowerer(), LibraryName::new(["shop"]));
    let price = Export::Variable(Global::new(Home::Library(name.clone()), "price"));
    lowerer.add_library(name, [("price", price), ("LET", Export::form(Let))]);
    let programs = ["(import (prefix (shop) s:))\n(s:LET x s:price x)", "(LET price)"];
    insta::assert_snapshot!(show_all(&lowerer, &programs));
}

#[test]
fn attributes() {
    let mut lowerer = lowerer().attributes(Global::system("%attribute"));
    lowerer.declare("v1.2");
    let programs = ["(lambda (order a.b) (list order.customer.name a.b v1.2 end.))"];
    insta::assert_snapshot!(show_all(&lowerer, &programs));
}

#[test]
fn settings_can_be_asked_and_changed() {
    let mut lowerer = lowerer();
    assert!(!lowerer.is_bare() && lowerer.clone().bare().is_bare());
    let name = &read("a.b")[0];
    lowerer.set_attribute_reader(Some(Global::system("%attribute")));
    assert!(matches!(lowerer.lower(name), Ok(Exp::Call { .. })));
    lowerer.set_attribute_reader(None);
    assert!(matches!(lowerer.lower(name), Ok(Exp::Var(_))));
}
