//! The formatter, through text in and text out.

mod layout;
mod properties;
mod rules;
