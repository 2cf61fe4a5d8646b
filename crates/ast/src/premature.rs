//! Advice for a variable of a `let` that is used among its inits, where it is not yet in scope.
//!
//! This goes by the text, since the tree is gone by the time that code runs.

use osier_reader::{Options, TokenKind, Tokens};

/// A list that is open at the use.
#[derive(Default)]
struct OpenList<'t> {
    head: Option<&'t str>,
    /// How many items have begun.
    items: usize,
    /// The heads of the lists in it that are closed.
    inner_heads: Vec<&'t str>,
}

/// The form that would put `name` in scope, for a use that follows the text `before`.
pub(crate) fn advice(name: &str, before: &str) -> Option<String> {
    let lists = open_lists(before);
    let last_lambda = lists.iter().rposition(|list| list.head == Some("lambda"));
    lists.windows(3).enumerate().rev().find_map(|(depth, lists)| {
        let [form, bindings, binding] = lists else { return None };
        let is_among_inits = matches!(form.head, Some("let" | "let*")) && form.items == 2;
        if !is_among_inits {
            None
        } else if form.head == Some("let") && bindings.inner_heads.contains(&name) {
            Some("the inits of a `let` do not see its variables; with `let*` each sees those before it".into())
        } else if binding.head == Some(name) && last_lambda.is_some_and(|at| at > depth + 2) {
            Some(format!("`{name}` is not in scope in its own init; with `letrec` it can call itself"))
        } else {
            None
        }
    })
}

/// The lists that are open at the end of `text`, outermost first.
fn open_lists(text: &str) -> Vec<OpenList<'_>> {
    let mut open = Vec::<OpenList<'_>>::new();
    for token in Tokens::new(text, Options::default()).filter(|token| !token.kind().is_trivia()) {
        if token.kind() == TokenKind::Close {
            let head = open.pop().and_then(|closed| closed.head);
            if let Some(outer) = open.last_mut() {
                outer.inner_heads.extend(head);
            }
            continue;
        }
        if let Some(list) = open.last_mut() {
            if list.items == 0 && token.kind() == TokenKind::Symbol {
                list.head = Some(token.text());
            }
            list.items += 1;
        }
        if token.kind() == TokenKind::Open {
            open.push(OpenList::default());
        }
    }
    open
}

#[cfg(test)]
mod tests {
    use super::advice;

    #[test]
    fn it_is_given_only_where_another_form_would_help() {
        for (before, form) in [
            ("(let ((a 1) (b ", Some("`let*`")),
            ("(define (f) (let ([a 1] [b (+ 1 ", Some("`let*`")),
            ("(let ((a (lambda (n) (", Some("`letrec`")),
            ("(let* ((b 1) (a (lambda (n) (if n (", Some("`letrec`")),
            ("(let ((a (+ 1 ", None),
            ("(let ((c 1) (b ", None),
            ("(let ((a 1))) (f ((a) (", None),
            ("(let next ((a 1) (b ", None),
            (")) ", None),
        ] {
            let found = advice("a", before);
            let named = ["`let*`", "`letrec`"]
                .into_iter()
                .find(|form| found.as_ref().is_some_and(|text| text.contains(form)));
            assert_eq!(named, form, "{before}");
        }
    }
}
