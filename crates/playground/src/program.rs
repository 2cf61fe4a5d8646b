//! What the editor and the tabs ask about a text. Nothing of it runs but its macros.

use osier::ast::Exp;
use osier::eval::{Analysis, Documentation, Language, Listing, Manual, Role};
use osier::reader::dump;
use osier::{Context, Engine, Error, Limits, Result, Source};
use osier_format::Style;
use serde_json::{Value, json};

/// These requests come as one types, so a macro that never ends must be given up soon.
const FUEL: u64 = 20_000_000;
const MEMORY: usize = 64 << 20;
const MOST_DIAGNOSTICS: usize = 200;

/// A text, and an engine with no grants that is set to its language.
pub struct Program {
    pub engine: Engine,
    pub language: &'static dyn Language,
    pub source: Source,
}

impl Program {
    /// A `#lang` line in `text` counts for more than `language`.
    pub fn new(language: &str, text: &str) -> Result<Program> {
        let (mut engine, source) = (Engine::new(), Source::new("program", text));
        engine.set_language(language)?;
        let language = engine.language_of(&source)?;
        engine.set_language(language.name())?;
        engine.set_dotted_names(false);
        engine.set_limits(Limits::default().fuel(FUEL).memory(MEMORY));
        Ok(Program { engine, language, source })
    }

    pub fn check(&mut self) -> Value {
        let analysis = self.analyse();
        let describe = |error: &Error| {
            let mut spans = error.labels().map(|label| label.span());
            let own = spans.find(|span| span.source() == Some(&self.source));
            let range = own.map_or(0..0, |span| span.range());
            let help = error.help().map(|help| format!("\n{help}")).unwrap_or_default();
            json!({
                "start": range.start,
                "end": range.end,
                "severity": if error.is_warning() { "warning" } else { "error" },
                "message": format!("{}{help}", error.message()),
            })
        };
        let diagnostics = analysis.diagnostics().iter().take(MOST_DIAGNOSTICS);
        json!({"diagnostics": Vec::from_iter(diagnostics.map(describe))})
    }

    pub fn complete(&mut self, offset: usize) -> Value {
        let (analysis, offset) = (self.analyse(), self.source.text().floor_char_boundary(offset));
        let Some(word) = analysis.word_before(offset) else {
            return json!({"word": "", "options": []});
        };
        let describe = |it: &Documentation| json!({"label": it.name.as_str(), "signatures": it.signatures, "text": it.text});
        let found = analysis.completions(offset, word.text(), &Manual::new(self.language.manual()));
        json!({"word": word.text(), "options": Vec::from_iter(found.iter().map(describe))})
    }

    /// The column of the line that starts at `offset`, if the language has a formatter.
    pub fn indent(&self, offset: usize) -> Value {
        let text = self.source.text();
        let before = &text[..text.floor_char_boundary(offset)];
        json!({"column": self.style().map(|style| osier_format::indentation(before, 0, &style))})
    }

    pub fn format(&self) -> Result<Value> {
        Ok(match self.style() {
            Some(style) => json!({"text": osier_format::format(&self.source, &style)?}),
            None => json!({"error": format!("{} has no formatter", self.language.name())}),
        })
    }

    pub fn tokens(&self) -> String {
        dump::tokens_json(&self.source, &self.language.tokens(self.source.text())).to_string()
    }

    pub fn data(&self) -> Result<String> {
        Ok(dump::data_json(&self.language.read(&self.source)?).to_string())
    }

    pub fn trees(&mut self) -> Result<String> {
        self.with_trees(|_, trees| Ok(osier::ast::dump::json(trees)))
    }

    pub fn bytecode(&mut self) -> Result<String> {
        let listings = self.with_trees(|context, trees| context.disassemble(trees))?;
        let forms = Vec::from_iter(listings.iter().map(Listing::to_json));
        Ok(format!(r#"{{"forms":[{}]}}"#, forms.join(",")))
    }

    fn analyse(&mut self) -> Analysis {
        self.engine.analyse(self.language, &self.source, Role::Program)
    }

    fn style(&self) -> Option<Style> {
        self.language.reader_options().map(|options| Style::default().options(options))
    }

    fn with_trees<T>(
        &mut self,
        work: impl FnOnce(&mut Context<'_>, &[Exp]) -> Result<T>,
    ) -> Result<T> {
        self.engine.evaluate(|context| {
            let parsed = context.parse(self.language, &self.source, Role::Program)?;
            let trees = context.lower(parsed)?;
            work(context, &trees)
        })
    }
}
