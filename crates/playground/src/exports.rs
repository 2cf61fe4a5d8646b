//! What JavaScript calls. It writes a request where [`reserve`] says, calls [`respond`], and reads
//! the [`length`] bytes of the answer. No pointer is followed on this side.

use std::cell::RefCell;
use std::time::Duration;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[link(wasm_import_module = "playground")]
unsafe extern "C" {
    /// Only reads the bytes, and only until it returns.
    safe fn print(start: *const u8, length: usize);
    /// The seconds since 1970.
    safe fn now() -> f64;
}

#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

#[unsafe(no_mangle)]
extern "C" fn respond() -> *const u8 {
    osier::set_clock(|| Duration::try_from_secs_f64(now()).unwrap_or_default());
    let output = |bytes: &[u8]| print(bytes.as_ptr(), bytes.len());
    BUFFER.set(crate::answer(&String::from_utf8_lossy(&BUFFER.take()), output).into_bytes());
    BUFFER.with_borrow(Vec::as_ptr)
}

#[unsafe(no_mangle)]
extern "C" fn length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
