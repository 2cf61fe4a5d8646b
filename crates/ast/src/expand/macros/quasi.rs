//! What `quasisyntax` adds to templates: each unquoted expression fills a slot, as a variable does.

use super::case::Input;
use super::rules::Compiler;
use super::template::{Level, Template};
use crate::expand::scope::Meaning;
use crate::{Keyword, Result, Syntax, error};

impl Compiler<'_, '_> {
    /// The keyword of `form`, if that is a quasiquotation or an unquotation within a `quasisyntax`.
    pub fn quotation(&mut self, form: &Syntax) -> Option<Keyword> {
        let operator = form.operator().filter(|_| self.quasi_level.is_some() && form.is_list())?;
        let meaning = self.expander.resolve(operator);
        [Keyword::Unsyntax, Keyword::UnsyntaxSplicing, Keyword::Quasisyntax]
            .into_iter()
            .find(|&keyword| meaning.is_same(&Meaning::Keyword(keyword)))
    }

    /// `(a . #,b)` is the list `(a unsyntax b)`.
    pub fn quotation_in_tail<'s>(&mut self, list: &'s Syntax) -> Option<&'s Syntax> {
        self.quasi_level.filter(|_| list.length() > 2)?;
        list.tails().nth(list.length() - 2).filter(|tail| self.quotation(tail).is_some())
    }

    pub fn quotation_template(
        &mut self,
        keyword: Keyword,
        form: &Syntax,
        is_escaped: bool,
    ) -> Result<Template> {
        let level = match (keyword, self.quasi_level.unwrap_or(0)) {
            (Keyword::Quasisyntax, level) => level + 1,
            (Keyword::Unsyntax, 0) if let Some([_, operand]) = form.to_list().as_deref() => {
                return Ok(Template::Slot(self.input(Input::Inserted(operand.clone()))));
            }
            (_, 0) => return Err(error::misplaced_keyword(Keyword::UnsyntaxSplicing, form)),
            (_, level) => level - 1,
        };
        let outer = self.quasi_level.replace(level);
        let template = self.list_template(form, is_escaped);
        self.quasi_level = outer;
        template
    }

    /// What `item` adds to a list or a vector, if it is an unquotation that is to be evaluated.
    pub fn unquoted_elements(&mut self, item: &Syntax) -> Option<Vec<(Template, Vec<Level>)>> {
        let keyword = self.quotation(item).filter(|it| *it != Keyword::Quasisyntax)?;
        let element = |this: &mut Self, operand: Syntax| {
            if keyword == Keyword::Unsyntax {
                return (Template::Slot(this.input(Input::Inserted(operand))), Vec::new());
            }
            let (list, slot) = (this.input(Input::Spliced(operand)), this.slots);
            this.slots += 1;
            (Template::Slot(slot), vec![Level::from_iter([(list, slot)])])
        };
        self.expander.meter.note(item.length());
        let operands = item.items().skip(1).cloned();
        (self.quasi_level == Some(0)).then(|| operands.map(|it| element(self, it)).collect())
    }
}
