//! Putting what a test has found into a diagnostic.

use osier_runtime::{Fault, Symbol};

use super::report::{Test, Verdict};
use crate::{Context, Error, Result, Value};

/// How many characters of a value are shown, and how many of those come before the first difference.
const LONGEST: usize = 400;
const LEAD: usize = 40;
/// Two values that are longer together get a line each.
const LONGEST_LABEL: usize = 50;
const MOST_CALLERS: usize = 20;

/// What `test-result-alist` has.
pub(super) struct Properties(Vec<(String, Value)>);

impl Properties {
    pub fn of(context: &mut Context<'_>, list: &Value) -> Result<Properties> {
        context.inner.visit(|cx| {
            let mut properties = Vec::new();
            for entry in cx.elements(cx.value(&list.0)?) {
                if let Some(entry) = entry?.as_pair()
                    && let Some(key) = entry.car().cast::<Symbol<'_>>()
                {
                    properties.push((key.name().into(), Value(cx.root(entry.cdr()))));
                }
            }
            Ok(Properties(properties))
        })
    }

    fn get(&self, key: &str) -> Option<&Value> {
        self.0.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// Gives `test` its verdict.
    pub fn judge(&self, context: &mut Context<'_>, test: &mut Test) -> Result<()> {
        let kind = self.get("result-kind").map(|kind| context.display(kind)).transpose()?;
        test.verdict = match kind.as_deref() {
            Some("pass" | "xfail") => Verdict::Passed,
            Some("skip") => Verdict::Skipped,
            Some("xpass") => Verdict::Failed(failed(test, "it passed, but was expected to fail")),
            _ => {
                // The bodies of groups are nameless. A named caller is a procedure that has tests in it.
                let mut callers = context.inner.callers();
                let named = callers.iter().rposition(|caller| caller.name().is_some());
                callers.truncate(named.map_or(0, |last| last + 2).min(MOST_CALLERS));
                callers.shrink_to_fit();
                Verdict::Failed(self.explain(context, test)?.with_trace(callers))
            }
        };
        Ok(())
    }

    fn explain(&self, context: &mut Context<'_>, test: &mut Test) -> Result<Error> {
        let mut written = |key| self.get(key).map(|value| context.write(value)).transpose();
        [test.expected, test.actual] =
            excerpts([written("expected-value")?, written("actual-value")?]);
        let wants_error = self.get("expected-error").is_some();
        if let Some(raised) = self.get("actual-error") {
            let fault = context.inner.visit(|cx| Ok(Fault::raise(cx, cx.value(&raised.0)?)))?;
            let error = context.inner.diagnose(fault);
            let label = match &test.expected {
                Some(expected) => format!("expected {expected}, but got an error"),
                None if wants_error => "expected another kind of error".into(),
                None => "expected a true value, but got an error".into(),
            };
            let message = format!("the test `{}` failed: {}", test.name, error.message());
            let failure = Error::error(FAILED, message).at(&test.span, label);
            let place = error.span().filter(|place| **place != test.span);
            let failure =
                place.into_iter().fold(failure, |it, place| it.also(place, "raised here"));
            return Ok(error.help().into_iter().fold(failure, Error::with_help));
        }
        let otherwise = if wants_error { "an error" } else { "a true value" };
        let expected = test.expected.as_deref().unwrap_or(otherwise);
        let actual = test.actual.as_deref().unwrap_or("no value");
        let failure = match expected.chars().count() + actual.chars().count() {
            ..=LONGEST_LABEL => failed(test, format!("expected {expected}, but got {actual}")),
            _ => failed(test, format!("expected {expected}\n but got {actual}")),
        };
        Ok(match expected == actual {
            true => failure
                .with_help("they are written alike, but the test's comparison tells them apart"),
            false => failure,
        })
    }
}

const FAILED: &str = "osier::test::failed";

fn failed(test: &Test, label: impl Into<String>) -> Error {
    Error::error(FAILED, format!("the test `{}` failed", test.name)).at(&test.span, label)
}

/// Cuts long texts to the part in which they first differ.
fn excerpts(texts: [Option<String>; 2]) -> [Option<String>; 2] {
    let [a, b] = texts.each_ref().map(|text| text.as_deref().unwrap_or_default());
    let common = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    let skipped = if common > LONGEST / 4 { common - LEAD } else { 0 };
    texts.map(|text| {
        let text = text?;
        let mut rest = text.chars().skip(skipped);
        let mut shown = String::from(if skipped > 0 { "…" } else { "" });
        shown.extend(rest.by_ref().take(LONGEST));
        shown.extend(rest.next().map(|_| '…'));
        Some(shown)
    })
}

/// About how much a test's `failure` takes up, with its copy of the values.
pub(super) fn size_in_bytes(failure: &Error) -> usize {
    let labels: usize = failure.labels().map(|label| 2 * label.text().len()).sum();
    512 + failure.message().len() + labels + size_of_val(failure.trace())
}

pub(super) fn wrong_count(group: &mut Test, expected: String, actual: String) {
    let message = format!("the group `{}` has the wrong number of tests", group.name);
    let label = format!("expected {expected}, but got {actual}");
    group.verdict = Verdict::Failed(Error::error(FAILED, message).at(&group.span, label));
    (group.expected, group.actual) = (Some(expected), Some(actual));
}

pub(super) fn unfinished(test: &mut Test) {
    test.verdict = Verdict::Failed(failed(test, "it was left before it had a result"));
}

/// An `exit` that may have kept tests from running, or that tells of a failure which no test has had.
pub(super) fn exit(exit: &Error, status: i32, is_early: bool) -> Error {
    let message = match is_early {
        true => format!("the file exited with status {status} before its end"),
        false => format!("the file exited with status {status}, though no test failed"),
    };
    let error = Error::error("osier::test::exit", message);
    exit.span().into_iter().fold(error, |error, span| error.at(span, "here"))
}

/// Says of the `error` which stopped a file that `test` was running.
pub(super) fn within(error: Error, test: &Test) -> Error {
    let label = format!("in the test `{}`", test.name);
    if error.span().is_some() { error.also(&test.span, label) } else { error.at(&test.span, label) }
}
