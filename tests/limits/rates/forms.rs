//! The trials of a form: its signature, filled in very wide or very deep, and then evaluated or run.

use std::rc::Rc;

use osier_reader::{Sexp, Source, read};

use super::Trial;

/// Code takes far more room than data, so it is this many times smaller.
const WIDE: usize = 100;
const DEEP: usize = 1000;

/// The words of signatures that stand for an expression.
const EXPRESSIONS: [&str; 11] = [
    "expression",
    "body",
    "init",
    "test",
    "consequent",
    "alternative",
    "form",
    "command",
    "result",
    "key",
    "value",
];

/// The text of other words. A `#` is a number that each repetition has to itself. A word that is
/// not here is a new name.
const FILLERS: [(&str, &str); 10] = [
    ("formals", "(v# . r#)"),
    ("datum", "#"),
    ("clause", "((eq? error #) 0)"),
    ("requirement", "r7rs"),
    ("import-set", "(scheme base)"),
    ("pattern", "(_ #)"),
    ("template", "#"),
    ("step", "0"),
    ("field", "f#"),
    ("message", "\"wrong\""),
];

/// Fills in a signature.
struct Filler {
    /// Which `...` repeats `width` times. The others repeat once.
    wide: usize,
    width: usize,
    ellipses: usize,
    repetition: usize,
}

impl Filler {
    fn form(&mut self, form: &Sexp) -> String {
        let Some(parts) = form.as_list() else { return self.word(&form.to_string()) };
        let head = parts.first().map(Sexp::to_string).unwrap_or_default();
        if head == "syntax-rules" && parts.len() == 2 {
            return "(syntax-rules () ((_) 0))".into();
        }
        let (mut text, mut parts) = (String::from("("), parts.iter().peekable());
        while let Some(part) = parts.next() {
            if parts.next_if(|next| next.to_string() == "...").is_none() {
                text += &(self.form(part) + " ");
                continue;
            }
            self.ellipses += 1;
            let (ellipses, outer) = (self.ellipses, self.repetition);
            for repetition in 0..if ellipses == self.wide { self.width } else { 1 } {
                (self.ellipses, self.repetition) = (ellipses, outer + repetition);
                text += &(self.form(part) + " ");
            }
            self.repetition = outer;
        }
        text + ")"
    }

    fn word(&self, word: &str) -> String {
        let filler = match FILLERS.iter().find(|filler| filler.0 == word) {
            _ if osier_ast::Keyword::named(word).is_some() => word.into(),
            _ if EXPRESSIONS.contains(&word) => "@".into(),
            Some((_, text)) => text.to_string(),
            None => format!("{word}#"),
        };
        filler.replace('#', &self.repetition.to_string())
    }
}

/// The text of a use of the form, with `@` for each expression.
fn fill(signature: &Sexp, wide: usize, width: usize) -> String {
    let text = Filler { wide, width, ellipses: 0, repetition: 0 }.form(signature);
    let name = signature.as_list().and_then(<[_]>::first).map(Sexp::to_string).unwrap_or_default();
    let operands = text.split_once(' ').map_or(")", |(_, operands)| operands);
    // A parameter of `parameterize` has to be one.
    let operands = operands.split(' ').map(|it| match it.split_once("parameter") {
        Some((open, _)) if name == "parameterize" => format!("{open}setting"),
        _ => it.into(),
    });
    format!("({name} {}", operands.collect::<Vec<_>>().join(" "))
}

pub fn trials(signature: &str) -> Vec<Trial> {
    let required: String =
        signature.split('[').map(|part| part.split_once(']').map_or(part, |it| it.1)).collect();
    let forms = read(&Source::new("signature", required)).unwrap_or_default();
    let Some(form) = forms.into_iter().next().map(Rc::new) else { return Vec::new() };
    let mut trials = Vec::new();
    for wide in 0..=signature.matches("...").count() {
        for (way, frame) in [("evaluated", "(eval '(let () FORM 0))"), ("run", "FORM 0")] {
            let form = Rc::clone(&form);
            let program = move |size: usize| {
                let mut text = fill(&form, wide, size / WIDE);
                if let Some((open, close)) = text.rsplit_once('@').filter(|_| wide == 0) {
                    let [open, close] = [format!("(let () {open}"), format!("{close} 0)")];
                    text = open.repeat(size / DEEP) + "@" + &close.repeat(size / DEEP);
                }
                let body = frame.replace("FORM", &text.replace('@', "(echo n)"));
                // A call that is not timed compiles it.
                let warm = if way == "run" { "((repeater work) 1)" } else { "" };
                format!("(let () (define (work) {body}) {warm} work)")
            };
            let shape = if wide == 0 { "deep".into() } else { format!("wide at ellipsis {wide}") };
            trials.push(Trial { label: format!("[{shape}, {way}]"), program: Box::new(program) });
        }
    }
    trials
}
