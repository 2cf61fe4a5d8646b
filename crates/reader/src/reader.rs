//! The ways in: a whole source with spans, or one datum at a time for a port.

use std::convert::Infallible;

use crate::parse::Parser;
use crate::{Cost, Diagnostic, ErrorKind, Options, Sexp, Source};

/// Reads all the data of a Scheme source.
///
/// # Errors
///
/// Gives the first error. A [`Reader`] finds them all.
pub fn read(source: &Source) -> Result<Vec<Sexp>, Diagnostic> {
    Reader::new(source, Options::default()).read_all()
}

/// The outermost data of a source, read one by one.
///
/// It goes on after an error: a datum that is wrong gives each of its errors in place of itself.
///
/// ```
/// use osier_reader::{Options, Reader, Source};
///
/// let source = Source::new("a.scm", r"(#\what 1/0) fine");
/// let outcomes: Vec<String> = Reader::new(&source, Options::default())
///     .map(|outcome| outcome.map_or_else(|error| error.code().into(), |sexp| sexp.to_string()))
///     .collect();
/// assert_eq!(outcomes, ["osier::read::unknown_character", "osier::read::bad_number", "fine"]);
/// ```
pub struct Reader<'a> {
    parser: Parser<'a>,
    refusal: Option<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// Starts at the beginning of `source`.
    pub fn new(source: &'a Source, options: Options) -> Reader<'a> {
        // Spans hold their offsets in 32 bits.
        let refusal = u32::try_from(source.text().len()).is_err().then(|| too_large(source));
        let text = if refusal.is_some() { "" } else { source.text() };
        Reader { parser: Parser::new(text, Some(source), options), refusal }
    }

    /// Reads all the remaining data.
    ///
    /// # Errors
    ///
    /// Gives the first error.
    pub fn read_all(self) -> Result<Vec<Sexp>, Diagnostic> {
        self.collect()
    }

    /// As [`Reader::read_all`], but `pay` hears of the cost now and then, and may stop the reading.
    /// Unstable.
    #[doc(hidden)]
    pub fn read_all_paying(
        &mut self,
        mut pay: impl FnMut(Cost) -> Result<(), Diagnostic>,
    ) -> Result<Vec<Sexp>, Diagnostic> {
        let next = || self.parser.next_paying(&mut pay).unwrap_or_else(|stop| Some(Err(stop)));
        self.refusal.take().map(Err).into_iter().chain(std::iter::from_fn(next)).collect()
    }

    /// Reads all the remaining data, and finds all the errors, as iterating does. But a datum that
    /// is wrong or unfinished is kept: its bad atoms are `nil`, and what it leaves open is closed
    /// where the next outermost form starts, or at the end of the text. Unstable.
    ///
    /// Each error starts within its datum. A stray `)` or an error in a comment has none.
    ///
    /// # Errors
    ///
    /// Gives the error with which `pay` stops the reading.
    #[doc(hidden)]
    pub fn read_recovering(
        &mut self,
        mut pay: impl FnMut(Cost) -> Result<(), Diagnostic>,
    ) -> Result<(Vec<Sexp>, Vec<Diagnostic>), Diagnostic> {
        let mut errors = Vec::from_iter(self.refusal.take());
        self.parser.salvaged = Some(Vec::new());
        while let Some(outcome) = self.parser.next_paying(&mut pay)? {
            match outcome {
                Ok(sexp) => self.parser.salvaged.get_or_insert_default().push(sexp),
                Err(error) => errors.push(error),
            }
        }
        Ok((self.parser.salvaged.take().unwrap_or_default(), errors))
    }

    /// The options now in force, which `#!fold-case` changes. A REPL reads its next input with them.
    pub fn options(&self) -> Options {
        self.parser.options
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Sexp, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let free = &mut |_| Ok::<(), Infallible>(());
        self.refusal.take().map(Err).or_else(|| self.parser.next_paying(free).ok()?)
    }
}

/// Reads one datum at a time from text that the caller keeps, as Scheme's `read` does from a port.
///
/// Nothing past the datum is looked at, the text is not copied, and all spans are unknown.
///
/// ```
/// use osier_reader::{Options, PortReader};
///
/// let text = "#!fold-case (A B) C";
/// let mut reader = PortReader::new(Options::default());
/// let (first, used) = reader.read(text);
/// let (second, _) = reader.read(&text[used..]);
/// assert_eq!(format!("{} {}", first?.unwrap(), second?.unwrap()), "(a b) c");
/// # Ok::<(), osier_reader::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct PortReader {
    options: Options,
}

impl PortReader {
    /// A reader that remembers `#!fold-case` from one call to the next.
    pub fn new(options: Options) -> PortReader {
        PortReader { options }
    }

    /// The options, as the text so far has left them. Unstable.
    #[doc(hidden)]
    pub fn options(&self) -> Options {
        self.options
    }

    /// Gives the first datum of `text`, or `None` if it has none, and the number of bytes used. After
    /// an error that number includes the offending token.
    ///
    /// An error of kind [`ErrorKind::Incomplete`] leaves the reader unchanged, so that it can be
    /// called again with more text; a [`Balance`](crate::Balance) tells when that is worth while.
    /// The end of `text` ends a symbol or a number, so extend the text by whole lines.
    pub fn read(&mut self, text: &str) -> (Result<Option<Sexp>, Diagnostic>, usize) {
        let Ok(outcome) = self.read_paying(text, |_| Ok::<(), Infallible>(()));
        outcome
    }

    /// As [`PortReader::read`], but `pay` hears of the cost now and then, and may stop the reading.
    /// Unstable.
    #[doc(hidden)]
    pub fn read_paying<E>(
        &mut self,
        text: &str,
        mut pay: impl FnMut(Cost) -> Result<(), E>,
    ) -> Result<(Result<Option<Sexp>, Diagnostic>, usize), E> {
        let mut parser = Parser::new(text, None, self.options);
        let outcome = parser.next_paying(&mut pay)?.transpose();
        if !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Incomplete) {
            self.options = parser.options;
        }
        Ok((outcome, parser.offset()))
    }
}

fn too_large(source: &Source) -> Diagnostic {
    let message = format!("{} is too large: a source is at most 4 GiB", source.name());
    Diagnostic::error("osier::limit::source_size", message).with_kind(ErrorKind::Limit)
}

#[cfg(test)]
mod tests {
    /// A real example would take 4 GiB.
    #[test]
    fn too_large() {
        let error = super::too_large(&crate::Source::new("huge.scm", ""));
        insta::assert_snapshot!(format!("{error:#}"));
    }
}
