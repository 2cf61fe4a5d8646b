//! A fast, safe Scheme to embed in Rust programs.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//! What is hidden is shared among Osier's own crates, and may change.
//!
//! # Evaluate text
//!
//! ```
//! let mut engine = osier::Engine::new();
//! let answer: i64 = engine.eval("(* 6 7)")?;
//! assert_eq!(answer, 42);
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Call in both directions
//!
//! Any closure whose parameters have named types is a [`Function`].
//!
//! ```
//! # let mut engine = osier::Engine::new();
//! engine.register("shout", |text: &str| text.to_uppercase())?;
//! engine.load(r#"(define (greet name) (shout (string-append "hello, " name)))"#)?;
//! assert_eq!(engine.call::<String>("greet", ("world",))?, "HELLO, WORLD");
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Compile once, run many times
//!
//! ```
//! # let mut engine = osier::Engine::new();
//! let is_hot = engine.compile("(> celsius 30)")?;
//! for (celsius, expected) in [(18.5, false), (35.0, true)] {
//!     engine.set("celsius", celsius)?;
//!     assert_eq!(engine.call::<bool>(&is_hot, ())?, expected);
//! }
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Pass your own types
//!
//! [`IntoValue`], [`FromValue`] and [`Serde`] copy data. An [`Object`] stays a Rust value, with the
//! methods that you give it.
//!
//! ```
//! #[derive(osier::IntoValue)]
//! struct Order { customer: &'static str, prices: Vec<u32> }
//!
//! #[derive(osier::Object)]
//! struct Till { pub cents: u32 }
//!
//! #[osier::methods]
//! impl Till {
//!     fn take(&mut self, cents: u32) { self.cents += cents }
//! }
//!
//! # let mut engine = osier::Engine::new();
//! engine.set("order", Order { customer: "Acme", prices: vec![250, 400] })?;
//! engine.set("till", Till { cents: 0 })?;
//! let bill = engine.eval("(for-each till.take order.prices) (list order.customer till.cents)")?;
//! assert_eq!(("Acme".to_string(), 650), bill);
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Lend your state
//!
//! ```
//! struct World { score: u32 }
//!
//! # let mut engine = osier::Engine::new();
//! engine.register("score!", |world: &mut World, points: u32| world.score += points)?;
//!
//! let mut world = World { score: 0 };
//! engine.lend(&mut world).load("(score! 10) (score! 5)")?;
//! assert_eq!(world.score, 15);
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Handle errors
//!
//! An [`Error`] has a code, a place and help; `{:#}` shows all of it. A script can catch a host
//! function's `Err`, and if it does not, the host gets it back.
//!
//! ```
//! use std::num::ParseIntError;
//!
//! # let mut engine = osier::Engine::new();
//! engine.register("parse", |text: &str| text.parse::<u8>())?;
//! assert_eq!(engine.eval::<u8>(r#"(guard (error (#t 0)) (parse "x"))"#)?, 0);
//!
//! let error = engine.eval::<u8>(r#"(+ 1 (parse "x"))"#).unwrap_err();
//! assert_eq!(error.to_string(), "<script>:1:6: invalid digit found in string");
//! assert!(error.downcast_ref::<ParseIntError>().is_some());
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Run a stranger's script
//!
//! It can reach nothing outside the engine that is not [granted](Grant), and cannot outlast its
//! [`Limits`].
//!
//! ```
//! use osier::{ErrorKind, Limits};
//!
//! # let mut engine = osier::Engine::new();
//! engine.set_limits(Limits::default().fuel(100_000).memory(16 << 20));
//! engine.capture_output();
//! let error = engine.load(r#"(display "hi") (let spin () (spin))"#).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Limit);
//! assert_eq!(engine.take_output(), "hi");
//! ```
//!
//! # Share among threads
//!
//! ```
//! # let mut engine = osier::Engine::new();
//! engine.load("(define (fee cents) (quotient cents 50))")?;
//! let rules = engine.freeze()?;
//! std::thread::scope(|scope| {
//!     for cents in [100, 5000] {
//!         let mut engine = rules.engine();
//!         scope.spawn(move || assert_eq!(engine.call::<u32>("fee", (cents,)).unwrap(), cents / 50));
//!     }
//! });
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Make a language of your own
//!
//! A [`Form`] decides whether, when and how often its operands are evaluated.
//!
//! ```
//! use osier::{Engine, Form};
//!
//! let repeat = Form::new(2, |cx, operands| {
//!     let times: u32 = operands[0].eval(cx)?;
//!     (0..times).map(|turn| operands[1].eval_with(cx, (turn,))).collect::<Result<Vec<u32>, _>>()
//! });
//!
//! let mut engine = Engine::bare();
//! engine.register_form("REPEAT", repeat.variables(1, ["TURN"]))?;
//! engine.register("TIMES", |a: u32, b: u32| a.checked_mul(b).ok_or("too large"))?;
//! assert_eq!(engine.eval::<Vec<u32>>("(REPEAT 3 (TIMES TURN 10))")?, [0, 10, 20]);
//! # Ok::<(), osier::Error>(())
//! ```
//!
//! # Await the host
//!
//! ```
//! # tokio::runtime::Runtime::new().unwrap().block_on(async {
//! # let mut engine = osier::Engine::new();
//! engine.register_async("fetch", |id: u32| async move { format!("user {id}") })?;
//! let users: Vec<String> = engine.eval_async("(map fetch '(1 2))").await?;
//! assert_eq!(users, ["user 1", "user 2"]);
//! # Ok::<(), osier::Error>(())
//! # }).unwrap();
//! ```
//!
//! # Features
//!
//! `derive` has the derives and attributes, `dialects` the languages zLisp and Cell, and `serde` all that
//! needs serde. Each is on by default.
//!
//! # Use one stage
//!
//! [`reader`] turns text into S-expressions, [`ast`] those into a typed tree, and [`eval`] runs that.
//!
//! A [`Language`](eval::Language) of your own can be [added](Engine::add_language) to an engine.

#![forbid(unsafe_code)]

mod context;
pub mod convert;
pub mod debug;
mod description;
mod engine;
mod errors;
mod form;
mod function;
mod json;
mod locate;
mod object;
mod profile;
mod program;
mod saving;
#[cfg(feature = "serde")]
mod serde;
mod source;
mod task;
pub mod testing;
mod value;
mod vocabulary;
mod xml;

pub use context::{Callee, Context};
pub use convert::{Arguments, Data, FromValue, IntoValue};
pub use description::Description;
pub use engine::{Engine, LANGUAGES, Snapshot};
pub use form::{Form, Module, Numbers, Operand, OperandKind, Operands};
pub use function::{Async, Documented, Function, Stateful};
#[doc(hidden)]
pub use object::NoMethods as __NoMethods;
pub use object::{Class, Object};
#[cfg(feature = "derive")]
pub use osier_derive::{FromValue, IntoValue, Object, methods, module};
#[doc(inline)]
pub use osier_eval::{Grant, Interrupt, Limits};
#[doc(inline)]
pub use osier_reader::{Diagnostic as Error, ErrorKind, Source, Span};
#[doc(inline)]
pub use osier_runtime::clock::set_clock;
#[doc(inline)]
pub use osier_runtime::{Borrowing, return_memory_eagerly};
#[doc(inline)]
pub use osier_stdlib::Access;
pub use profile::{Profile, ProfileEntry};
pub use source::IntoSource;
pub use task::{AsyncContext, Step, Task};
pub use value::{Bytes, Procedure, Rest, Symbol, Truth, Value};
pub use vocabulary::Vocabulary;
pub use {osier_ast as ast, osier_eval as eval, osier_reader as reader};

#[cfg(feature = "serde")]
pub use self::serde::Serde;

/// The result of anything that an engine does.
pub type Result<T, E = Error> = std::result::Result<T, E>;
