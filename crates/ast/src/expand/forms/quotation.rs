//! `quote` and `quasiquote`.

use std::mem;

use osier_reader::Span;

use crate::expand::scope::Meaning;
use crate::expand::{Expander, Usage};
use crate::syntax::Kind;
use crate::{Exp, Keyword, Result, Syntax, error};

/// An item of a quasiquoted list or vector.
enum Piece<'a> {
    Constant(&'a Syntax),
    Computed(Exp),
    Spliced(Exp),
}

impl Expander<'_> {
    pub(crate) fn quote(&mut self, usage: &Usage) -> Result<Exp> {
        self.literal(usage.only_operand("one datum")?)
    }

    pub(crate) fn quasiquote(&mut self, usage: &Usage) -> Result<Exp> {
        let template = usage.only_operand("one template")?;
        self.template(template, 0)?.map_or_else(|| self.literal(template), Ok)
    }

    fn literal(&mut self, syntax: &Syntax) -> Result<Exp> {
        self.datum(syntax).map(Exp::Literal)
    }

    /// The code that builds a template inside `level` inner quasiquotes; `None` if it is constant.
    fn template(&mut self, template: &Syntax, level: usize) -> Result<Option<Exp>> {
        let span = template.span();
        self.nested(span, |this| match (this.quotation(template), template.kind()) {
            (Some((Keyword::Unquote, operand)), _) if level == 0 => {
                this.expression(operand).map(Some)
            }
            (Some((keyword @ Keyword::UnquoteSplicing, _)), _) if level == 0 => {
                Err(error::misplaced_keyword(keyword, template))
            }
            (Some((Keyword::Quasiquote, _)), _) => this.list_template(template, level + 1),
            (Some(_), _) => this.list_template(template, level - 1),
            (None, Kind::Pair(_)) => this.list_template(template, level),
            (None, Kind::Vector(items)) => {
                let pieces = items.iter().map(|item| this.piece(item, level));
                let pieces = pieces.collect::<Result<Vec<_>>>()?;
                if pieces.iter().all(Piece::is_constant) {
                    return Ok(None);
                }
                let list = this.assemble(pieces, None, span)?;
                Ok(Some(Exp::call_system("list->vector", vec![list], span.clone())))
            }
            (None, _) => Ok(None),
        })
    }

    fn list_template(&mut self, list: &Syntax, level: usize) -> Result<Option<Exp>> {
        let (mut pieces, mut rest) = (Vec::new(), list);
        // `(a . ,b)` is the list `(a unquote b)`, so any tail may be a quotation.
        while let Some(pair) = rest.as_pair()
            && (pieces.is_empty() || self.quotation(rest).is_none())
        {
            pieces.push(self.piece(&pair.head, level)?);
            rest = &pair.tail;
        }
        let tail = match self.template(rest, level)? {
            Some(tail) => Some(tail),
            None => {
                // What follows the last unquotation need not be built anew each time.
                let Some(last) = pieces.iter().rposition(|piece| !piece.is_constant()) else {
                    return Ok(None);
                };
                pieces.truncate(last + 1);
                let constant = list.tails().nth(last + 1).filter(|tail| !tail.is_null());
                constant.map(|tail| self.literal(tail)).transpose()?
            }
        };
        self.assemble(pieces, tail, list.span()).map(Some)
    }

    fn piece<'s>(&mut self, item: &'s Syntax, level: usize) -> Result<Piece<'s>> {
        Ok(match self.quotation(item) {
            Some((Keyword::UnquoteSplicing, operand)) if level == 0 => {
                Piece::Spliced(self.expression(operand)?)
            }
            _ => self.template(item, level)?.map_or(Piece::Constant(item), Piece::Computed),
        })
    }

    /// The keyword and the operand, if `form` is a quasiquotation or an unquotation.
    fn quotation<'s>(&mut self, form: &'s Syntax) -> Option<(Keyword, &'s Syntax)> {
        let operator = form.operator().filter(|_| form.length() == 2 && form.is_list())?;
        let meaning = self.resolve(operator);
        let keyword = [Keyword::Unquote, Keyword::UnquoteSplicing, Keyword::Quasiquote]
            .into_iter()
            .find(|&keyword| meaning.is_same(&Meaning::Keyword(keyword)))?;
        Some((keyword, form.items().nth(1)?))
    }

    /// The code for a list of `pieces`. It is flat, however many they are.
    fn assemble(&mut self, pieces: Vec<Piece<'_>>, tail: Option<Exp>, span: &Span) -> Result<Exp> {
        let call = |procedure, args| Exp::call_system(procedure, args, span.clone());
        let (mut lists, mut run) = (Vec::new(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Constant(item) => run.push(self.literal(item)?),
                Piece::Computed(item) => run.push(item),
                Piece::Spliced(list) => {
                    lists.extend((!run.is_empty()).then(|| call("list", mem::take(&mut run))));
                    lists.push(list);
                }
            }
        }
        match tail {
            Some(tail) if run.len() == 1 => {
                run.push(tail);
                lists.push(call("cons", run));
            }
            tail => {
                lists.extend((!run.is_empty()).then(|| call("list", run)));
                lists.extend(tail);
            }
        }
        Ok(<[Exp; 1]>::try_from(lists).map_or_else(|lists| call("append", lists), |[list]| list))
    }
}

impl Piece<'_> {
    fn is_constant(&self) -> bool {
        matches!(self, Piece::Constant(_))
    }
}
