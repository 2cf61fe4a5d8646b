//! What a procedure tells of itself.

use osier_reader::{Name, Span};
use osier_vm::call_text;

use crate::{Context, Procedure, Result};

/// A procedure's name, parameters, place and documentation, as
/// [`Engine::describe`](crate::Engine::describe) gives them.
#[derive(Clone, Debug)]
pub struct Description {
    name: Option<Name>,
    parameters: Vec<String>,
    signatures: Vec<String>,
    place: Option<Span>,
    doc: Option<String>,
}

impl Description {
    /// The name that it was defined under, if any.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its parameters, or those of its first clause. An optional one is written `[radix]`, and one that
    /// takes all further arguments `words ...`.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// How it is called, such as `(area width height)`: once for each clause of a `case-lambda`.
    pub fn signatures(&self) -> &[String] {
        &self.signatures
    }

    /// Its text, if a script has defined it.
    pub fn place(&self) -> Option<&Span> {
        self.place.as_ref()
    }

    /// Its doc string, or the documentation that the host or the standard library has given it.
    pub fn doc(&self) -> Option<&str> {
        self.doc.as_deref()
    }
}

fn split(parameters: &str) -> Vec<String> {
    let (mut all, mut is_rest) = (Vec::<String>::new(), false);
    for word in parameters.split_whitespace() {
        match (word, all.last_mut()) {
            ("...", Some(last)) => *last += " ...",
            (".", _) => is_rest = true,
            _ if is_rest => all.push(format!("{word} ...")),
            _ => all.push(word.into()),
        }
    }
    all
}

impl Context<'_> {
    /// See [`Engine::describe`](crate::Engine::describe).
    pub fn describe(&mut self, procedure: &Procedure) -> Result<Description> {
        let (found, clauses) = self.inner.inspect(&procedure.0)?.unzip();
        let (name, place) = found.map(|it| (it.name, it.definition)).unwrap_or_default();
        let (clauses, operator) = (clauses.unwrap_or_default(), name.as_deref());
        let signatures =
            clauses.iter().map(|it| call_text(operator.unwrap_or("procedure"), &it.parameters));
        Ok(Description {
            parameters: clauses.first().map(|it| split(&it.parameters)).unwrap_or_default(),
            signatures: signatures.collect(),
            place: place.filter(Span::is_known).or_else(|| procedure.1.clone()),
            doc: clauses.iter().map(|it| &it.doc).find(|doc| !doc.is_empty()).cloned(),
            name,
        })
    }
}
