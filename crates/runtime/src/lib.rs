//! Values, numbers, the heap and its collector.
//!
//! This crate is internal: it may change in any release, and Osier's other crates pin it with `=`.
//! Only what they re-export is stable: [`Handle`], [`Interrupt`] and [`Borrowing`] for hosts; and,
//! for the builtins of a language, [`Cx`], [`Value`], [`View`], [`Fault`] and the typed values such
//! as [`Pair`]. Their methods that expose the machine are hidden.
//!
//! It knows nothing of syntax or bytecode. It gives the evaluator and the standard library a
//! one-word value, a generational heap that can be frozen and shared, and a way to declare
//! procedures as typed Rust functions.
//!
//! ```
//! use osier_runtime::{Heap, Value};
//!
//! let mut heap = Heap::new();
//! let kept = heap.enter(|cx| cx.root(cx.cons(cx.integer(42), Value::NULL).into()));
//! heap.collect_garbage().unwrap();
//! let first = heap.enter(|cx| cx.value(&kept).ok()?.as_pair()?.car().as_fixnum());
//! assert_eq!(first, Some(42));
//! ```

#![allow(unsafe_code, reason = "this crate is the safe interface to the heap")]

mod builtin;
pub mod clock;
mod convert;
mod cx;
pub mod datum;
pub mod equal;
mod fault;
mod freeze;
mod handle;
mod heap;
mod labels;
pub mod layout;
pub mod loan;
mod meter;
pub mod number;
mod objects;
pub mod print;
pub mod table;
mod value;
pub mod word;

pub use builtin::{Arity, Bounds, Builtin, BuiltinFn, Param, Shape};
pub use convert::{FromValue, IntoValue};
pub use cx::{Cx, Dynamic};
pub use fault::{Cause, Condition, Fault, Result, unprefixed};
pub use handle::Handle;
pub use heap::offsets as heap_offsets;
pub use heap::{
    Collection, DEFAULT_MEMORY_LIMIT, Epochs, Frozen, Heap, Reservation, Unshareable,
    return_memory_eagerly,
};
pub use loan::Borrowing;
pub use meter::{Budget, Interrupt, Limit, Meter, POLL_INTERVAL};
#[doc(hidden)]
pub use objects::Ephemeron;
pub use objects::{
    Bignum, Bytevector, Complex, ErrorClass, ErrorObject, Keyword, ListBuilder, Native,
    NumericVector, Pair, Pairs, Procedure, ProcedureKind, Ratio, Record, RecordType, Str, Symbol,
    Values, Vector,
};
pub use value::{Value, View};
