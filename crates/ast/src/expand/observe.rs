//! Making [observations](Observation), for a host that asks for them.

use osier_reader::Span;

use super::scope::{Entry, Meaning, Origin};
use super::{Expander, Usage};
use crate::syntax::{Ident, Kind};
use crate::{Global, Keyword, Mention, Observation, Sense, Syntax};

/// Where the identifier `name` was typed. For one that a macro has introduced, that is in a template.
pub(super) fn written_place(name: &Syntax) -> &Span {
    let in_template = name.as_ident().and_then(|ident| {
        let place = ident.mark.as_ref()?.written.as_ref()?;
        // A macro may have lent the mark to another name.
        let rest = place.text().strip_prefix(ident.name.as_str())?;
        (rest.is_empty() || rest.trim_start_matches('?').starts_with('.')).then_some(place)
    });
    in_template.unwrap_or(name.span())
}

impl Expander<'_> {
    /// Tells what `name` means, unless a tree will.
    #[inline]
    pub(super) fn observe_name(&mut self, name: &Syntax, meaning: &Meaning, mention: Mention) {
        let is_introduced = || name.as_ident().is_some_and(|ident| ident.mark.is_some());
        if self.is_observed && (meaning.is_syntax() || is_introduced()) {
            self.mention(name, meaning, mention);
        }
    }

    #[cold]
    fn mention(&mut self, name: &Syntax, meaning: &Meaning, mention: Mention) {
        let Some(spelling) = name.as_symbol() else { return };
        let sense = match meaning {
            Meaning::Local(local) => Sense::Local(local.clone()),
            Meaning::Global(global, _) => Sense::Global(global.clone()),
            Meaning::Keyword(keyword) => Sense::Syntax(keyword.name().into(), None),
            Meaning::Macro(it) => Sense::Syntax(it.name.clone(), it.place().cloned()),
            Meaning::Form(_) => Sense::Syntax(spelling.clone(), None),
            Meaning::Pattern(it) => Sense::Pattern(written_place(&it.name).clone()),
        };
        self.meter.host.observe(Observation::Name { place: written_place(name), sense, mention });
    }

    /// Tells that `old` names `entry`, and that `new` is another name for it.
    pub(super) fn observe_link(&mut self, old: &Syntax, new: Option<&Syntax>, entry: &Entry) {
        if !self.is_observed {
            return;
        }
        let meaning = match entry {
            Entry::Bound(meaning) => meaning.clone(),
            Entry::Standard(name) => self
                .system_syntax(name)
                .unwrap_or_else(|| Meaning::Global(Global::system(name.clone()), Origin::Standard)),
        };
        self.mention(old, &meaning, Mention::Use);
        if let Some(new) = new {
            let is_same = new.as_symbol() == old.as_symbol();
            self.mention(new, &meaning, if is_same { Mention::Use } else { Mention::Alias });
        }
    }

    /// Tells what the identifiers of `form` would mean here. `variable` finds the pattern variables.
    #[cold]
    pub(super) fn observe_unlowered<'v>(
        &mut self,
        form: &Syntax,
        variable: impl Fn(&Ident) -> Option<&'v Syntax>,
    ) {
        let mut unseen = vec![(form, false)];
        while let Some((part, is_quoted)) = unseen.pop() {
            match part.kind() {
                _ if part.is_labelled() => {}
                Kind::Pair(_) => {
                    let is_quoted = match part.operator().map_or("", |it| &it.name) {
                        "quote" | "quasiquote" => true,
                        "unquote" | "unquote-splicing" => false,
                        _ => is_quoted,
                    };
                    unseen.extend(part.items().chain(part.dotted_tail()).map(|it| (it, is_quoted)));
                }
                Kind::Vector(items) => unseen.extend(items.iter().map(|it| (it, true))),
                Kind::Ident(ident) => {
                    let path = variable(ident).is_none().then(|| self.path(part)).flatten();
                    let name = path.as_ref().map_or(part, |path| &path.object);
                    let Some(ident) = name.as_ident() else { continue };
                    if let Some(bound) = variable(ident) {
                        self.observe_pattern_variable(name, bound);
                    } else if !is_quoted {
                        let meaning = self.resolve(ident);
                        self.mention(name, &meaning, Mention::Guess);
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn observe_pattern_variable(&mut self, name: &Syntax, bound: &Syntax) {
        let (place, sense) = (written_place(name), Sense::Pattern(written_place(bound).clone()));
        self.meter.host.observe(Observation::Name { place, sense, mention: Mention::Use });
    }

    /// Tells of the macros and the host's words in all but the outermost `depth` scopes.
    #[inline]
    pub(super) fn observe_scopes(&mut self, depth: usize, region: &Span) {
        if self.is_observed {
            for (ident, meaning, place) in self.locals.bound_since(depth) {
                let is_in_tree = matches!(meaning, Meaning::Local(it) if it.is_written());
                if ident.mark.is_none() && !is_in_tree {
                    self.meter.host.observe(Observation::Scope {
                        name: &ident.name,
                        place,
                        region,
                    });
                }
            }
        }
    }

    /// Tells which parts of a form are evaluated before it binds anything. In a tree, each value of
    /// a `Let` sees the variables before it.
    #[cold]
    pub(super) fn observe_inits(&mut self, usage: &Usage) {
        let Some(list) = usage.operands.iter().find(|it| it.is_list()) else { return };
        let parts = match usage.keyword {
            Keyword::Let | Keyword::LetValues | Keyword::MatchLet => vec![list],
            Keyword::Do => list.items().filter_map(|spec| spec.items().nth(1)).collect(),
            _ => return,
        };
        let form = usage.form.span();
        for part in parts.into_iter().map(Syntax::span).filter(|part| *part != form) {
            self.meter.host.observe(Observation::Outside { form, part });
        }
    }
}
