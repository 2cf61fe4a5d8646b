//! Stopping scripts and looking into them. The crate `osier-dap` puts an editor in charge of this.
//!
//! ```
//! use std::ops::RangeInclusive;
//! use std::sync::mpsc::{Sender, channel};
//!
//! use osier::debug::{Debugger, Resume, Stop};
//! use osier::{Engine, Source};
//!
//! struct Watch(Sender<String>);
//!
//! impl Debugger for Watch {
//!     fn wants_stop(&mut self, _: &Source, lines: RangeInclusive<usize>) -> bool {
//!         lines.contains(&2)
//!     }
//!
//!     fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume {
//!         let value = stop.eval(0, "(list w h)").unwrap();
//!         self.0.send(stop.brief(0, &value)).unwrap();
//!         Resume::Continue
//!     }
//! }
//!
//! let (mut engine, (sender, seen)) = (Engine::new(), channel());
//! engine.attach_debugger(Watch(sender));
//! assert_eq!(engine.eval::<u32>("(define (area w h)\n (* w h))\n(area 6 7)")?, 42);
//! assert_eq!(seen.try_recv().unwrap(), "(6 7)");
//! # Ok::<(), osier::Error>(())
//! ```

mod parts;

use std::ops::{Range, RangeInclusive};

use osier_eval::internal::{self, Evaluator};
#[doc(inline)]
pub use osier_eval::internal::{Cause, Origin, Resume};
use osier_reader::Name;

use crate::{IntoSource, Result, Source, Span, Value};

/// What decides where scripts stop, and has them while they stand still. It runs on their thread.
pub trait Debugger: Send {
    /// Whether to stop before the code of the last of those `lines`, which count from 1. The others
    /// have no code of their own. It is asked for every line that runs.
    fn wants_stop(&mut self, source: &Source, lines: RangeInclusive<usize>) -> bool;

    /// Looks into a script that has stopped. The time that this takes is not the script's. To end the
    /// script, [interrupt](crate::Engine::interrupt) it.
    fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume;
}

struct Wrapped<D>(D);

pub(crate) fn wrap(debugger: impl Debugger + 'static) -> Box<dyn internal::Debugger> {
    Box::new(Wrapped(debugger))
}

impl<D: Debugger> internal::Debugger for Wrapped<D> {
    fn wants_stop(&mut self, source: &Source, lines: RangeInclusive<usize>) -> bool {
        self.0.wants_stop(source, lines)
    }

    fn stopped(&mut self, evaluator: &mut Evaluator<'_>, cause: Cause<'_>) -> Resume {
        self.0.stopped(&mut Stop { inner: evaluator.reborrow(), cause })
    }
}

/// A script that stands still. Its frames are numbered from 0, the innermost, and those of the standard
/// library are left out.
///
/// Each method that runs code or walks data has the engine's limits to itself, and at most five seconds.
pub struct Stop<'a> {
    inner: Evaluator<'a>,
    cause: Cause<'a>,
}

/// A call that is under way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The name of the procedure, or else `lambda` or `top level`.
    pub name: String,
    /// The expression that it has come to.
    pub span: Span,
}

/// A variable that a frame sees.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// Where it is bound.
    pub origin: Origin,
    /// What it holds.
    pub value: Value,
}

/// How many parts a value has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// Its elements or entries, which may be very many.
    pub items: usize,
    /// Its fields.
    pub fields: usize,
}

impl<'a> Stop<'a> {
    /// Why it has stopped.
    pub fn cause(&self) -> Cause<'a> {
        self.cause
    }

    /// How many frames there are.
    pub fn frame_count(&self) -> usize {
        self.inner.frame_count()
    }

    /// The frames with those numbers.
    pub fn frames(&self, numbers: Range<usize>) -> Vec<Frame> {
        let frames = self.inner.frames(numbers).into_iter();
        frames.map(|(name, span)| Frame { name: name.to_string(), span }).collect()
    }

    /// The variables that `frame` sees. Of those of the procedures around it, it sees the ones that it uses.
    pub fn variables(&self, frame: usize) -> Vec<Variable> {
        let variable = |(name, origin, value): (Name, _, _)| Variable {
            name: name.to_string(),
            origin,
            value: Value(value),
        };
        self.inner.frame_variables(frame).into_iter().map(variable).collect()
    }

    /// Evaluates `script` in the language and with the variables of `frame`, or at top level if there is
    /// no such frame. It never stops. It can assign a local variable only if the procedure does.
    pub fn eval(&mut self, frame: usize, script: impl IntoSource) -> Result<Value> {
        // An engine may refuse the names that it does not know to be defined.
        let declare = |inner: &mut Evaluator<'_>, names: &[Name]| {
            names.iter().for_each(|name| _ = inner.lowerer().declare(name.clone()));
        };
        self.inner.eval_in_frame(frame, &script.into_source()?, declare).map(Value)
    }

    /// The text of `value` in the language of `frame`.
    pub fn write(&mut self, frame: usize, value: &Value) -> Result<String> {
        let language = self.inner.frame_language(frame);
        self.inner.for_debugger(|inner| inner.write(language, &value.0))
    }

    /// The start of that text, for one line. It is empty for a value of another engine.
    pub fn brief(&mut self, frame: usize, value: &Value) -> String {
        let language = self.inner.frame_language(frame);
        let brief = |inner: &mut Evaluator<'_>| {
            inner.enter(|cx| cx.value(&value.0).map(|it| language.brief(cx, it)))
        };
        self.inner.for_debugger(brief).unwrap_or_default()
    }

    /// How many [parts](Stop::parts) `value` has.
    pub fn shape(&mut self, value: &Value) -> Result<Shape> {
        self.inner.for_debugger(|inner| {
            inner.visit(|cx| {
                let parts = parts::of(cx, cx.value(&value.0)?)?;
                Ok(Shape { items: parts.count, fields: parts.fields.len() })
            })
        })
    }

    /// Those parts of `value` that lie in `range`, with their names: first its items, then its fields.
    pub fn parts(&mut self, value: &Value, range: Range<usize>) -> Result<Vec<(String, Value)>> {
        self.inner.for_debugger(|inner| {
            inner.visit(|cx| {
                let found = parts::of(cx, cx.value(&value.0)?)?.within(cx, range)?;
                Ok(found.into_iter().map(|(name, it)| (name, Value(cx.root(it)))).collect())
            })
        })
    }
}

osier_reader::opaque_debug!(Stop<'_>);
