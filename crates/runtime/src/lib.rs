//! Values, numbers, the heap and its collector.
//!
//! This crate knows nothing of syntax or bytecode. It gives the evaluator and the standard library
//! a one-word value, a generational heap that can be frozen and shared, and a way to declare
//! procedures as typed Rust functions.
//!
//! Hosts need only [`Handle`], [`Interrupt`] and [`Borrowing`]. All else is shared among Osier's own
//! crates, hidden from the documentation, and may change in any release.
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
mod convert;
mod cx;
#[doc(hidden)]
pub mod datum;
#[doc(hidden)]
pub mod equal;
mod fault;
mod freeze;
mod handle;
mod heap;
mod labels;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod loan;
mod meter;
#[doc(hidden)]
pub mod number;
mod objects;
#[doc(hidden)]
pub mod print;
#[doc(hidden)]
pub mod table;
mod value;
#[doc(hidden)]
pub mod word;

pub use handle::Handle;
pub use loan::Borrowing;
pub use meter::Interrupt;
#[doc(hidden)]
pub use {
    builtin::{Arity, Bounds, Builtin, BuiltinFn, Param, Shape},
    convert::{FromValue, IntoValue},
    cx::{Cx, Register},
    fault::{Cause, Condition, Fault, Limit, Result, unprefixed},
    heap::{
        Age, Collection, DEFAULT_MEMORY_LIMIT, Epochs, Frozen, Heap, Reservation, Unshareable,
        return_memory_eagerly,
    },
    meter::{Budget, Meter, POLL_INTERVAL},
    objects::{
        Bignum, Bytevector, Complex, ErrorClass, ErrorObject, Keyword, ListBuilder, Native, Pair,
        Pairs, Procedure, ProcedureKind, Ratio, Record, RecordType, Str, Symbol, Values, Vector,
    },
    value::{Value, View},
};
