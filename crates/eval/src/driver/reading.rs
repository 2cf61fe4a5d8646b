//! Taking in the text of a program, within the limits.

use std::io::{self, Read};
use std::path::Path;

use osier_reader::{Cost, Diagnostic, Options, Reader, Sexp, Source, Span};
use osier_runtime::{Cx, ErrorClass, Fault, Result};
use osier_stdlib::{Access, Disk};

use super::services::UNIT_BYTES;
use super::{Services, SourceLoader};

/// How many copies of a file there are while it is decoded.
const TEXT_COPIES: usize = 3;

/// For [parsing](crate::Language::parse).
impl Services<'_> {
    /// Charges for parsing `source`, and reserves `bytes` for as long as its program lives.
    pub fn reserve(&mut self, bytes: usize, source: &Source) -> Result<(), Diagnostic> {
        let (charged, start) =
            (self.charge_and_reserve(bytes / UNIT_BYTES, bytes), source.span(0..0));
        charged.map_err(|error| error.at(&start, "while reading this"))?;
        self.reservation(bytes, &start).map(|made| self.reservations.push(made))
    }

    /// Reads all of `source`, and reserves memory for the forms. A check [recovers](Services::recover)
    /// from each error, and gets what is wrong or unfinished as well as it can be told.
    pub fn read(&mut self, source: &Source, options: Options) -> Result<Vec<Sexp>, Diagnostic> {
        let forms = self.read_with(&mut Reader::new(source, options), source)?;
        let made =
            self.reservation(forms.iter().map(Sexp::size_in_bytes).sum(), &source.span(0..0))?;
        self.reservations.push(made);
        Ok(forms)
    }

    pub(crate) fn read_with(
        &mut self,
        reader: &mut Reader<'_>,
        source: &Source,
    ) -> Result<Vec<Sexp>, Diagnostic> {
        let (mut bytes, is_check) = (source.text().len(), self.findings().is_some());
        let pay = |Cost { work, offset, bytes: more, .. }| {
            bytes += more;
            let paid = self.charge_and_reserve(work, bytes);
            paid.map_err(|error| error.at(source.span(offset..offset), "while reading this"))
        };
        if !is_check {
            return reader.read_all_paying(pay);
        }
        let (forms, errors) = reader.read_recovering(pay)?;
        for error in errors {
            let at = error.span().map_or(0, |span| span.range().start);
            let form = forms.get(forms.partition_point(|form| form.span.range().end <= at));
            let damaged = form.map(|form| &form.span).filter(|span| span.range().start <= at);
            self.recover(error, damaged.unwrap_or(&Span::unknown()))?;
        }
        Ok(forms)
    }

    /// In a check, notes `error` and lets the front end go on; otherwise gives it back. What the
    /// parser makes of the `damaged` text, if there is any, is taken for a guess, and gets no further errors.
    pub fn recover(&mut self, error: Diagnostic, damaged: &Span) -> Result<(), Diagnostic> {
        let Some(findings) = self.findings() else { return Err(error) };
        match damaged.is_known() {
            true => findings.damage.push((error, damaged.range())),
            false => findings.errors.push(error),
        }
        Ok(())
    }
}

/// The text of the file of code at `path`, from the host's loader or else from a granted file;
/// `None` if there is no such file. It is an error if there is neither a loader nor a grant.
pub fn read_source(cx: Cx<'_>, path: &Path) -> Result<Option<Source>> {
    let (name, loader) = (path.display().to_string(), SourceLoader::of(cx));
    if loader.0.is_some() {
        cx.charge(64)?;
    }
    if let Some(contents) = loader.read(path)? {
        let bytes = (*contents).as_ref();
        cx.charge(bytes.len() / 1024)?;
        cx.reserve(bytes.len().saturating_mul(TEXT_COPIES))?;
        return Ok(Some(Source::decode(&name, bytes)?.with_path(path)));
    }
    let disk = match Disk::require(cx, Access::Read) {
        Err(_) if loader.0.is_some() => return Ok(None),
        disk => disk?,
    };
    let unreadable = |error: io::Error| {
        disk.refusal(&error).unwrap_or_else(|| {
            Fault::new("osier::run::file", format!("cannot read `{name}`: {}", error.kind()))
                .with_class(ErrorClass::File)
        })
    };
    let Some(mut file) = disk.open_code(path).map_err(unreadable)? else { return Ok(None) };
    // A device may have no end, so the limits are checked along the way.
    let mut bytes = Vec::new();
    while (&mut file).take(1 << 16).read_to_end(&mut bytes).map_err(unreadable)? > 0 {
        cx.charge(64)?;
        cx.reserve(bytes.len().saturating_mul(TEXT_COPIES))?;
    }
    Ok(Some(Source::decode(&name, &bytes)?.with_path(path)))
}
