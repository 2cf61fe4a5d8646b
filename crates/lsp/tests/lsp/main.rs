//! The server as an editor meets it: bytes in and bytes out. In the texts `¦` marks the cursor.

mod client;
mod features;
#[allow(dead_code, reason = "its `main` is not for the tests")]
#[path = "../../examples/greenhouse.rs"]
mod greenhouse;
mod protocol;
mod rename;
