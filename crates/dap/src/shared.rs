//! What the thread that reads requests shares with the thread that runs scripts.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use osier::{Interrupt, Source};

use crate::breakpoints::Breakpoints;
use crate::wire::{Request, Wire};

pub struct Shared {
    pub wire: Wire,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
pub struct State {
    /// 1 if the editor counts lines from 0, and the same for columns.
    pub line_shift: usize,
    pub column_shift: usize,
    /// The editor's `launch` or `attach`.
    pub start: Option<Request>,
    pub is_configured: bool,
    pub is_closed: bool,
    pub breakpoints: Breakpoints,
    pub ignores_errors: bool,
    /// Why the script is to stop at its next line, if it is.
    pub pause: Option<&'static str>,
    /// Whether the script's thread is there to take more from `queue`.
    pub is_stopped: bool,
    pub queue: VecDeque<Request>,
    pub interrupt: Option<Interrupt>,
    /// The texts that the editor has been shown and that are in no file. It names them from 1.
    pub sources: Vec<Source>,
}

impl Shared {
    pub fn new(output: impl Write + Send + 'static) -> Shared {
        Shared { wire: Wire::new(output), state: Mutex::default(), changed: Condvar::new() }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn notify(&self) {
        self.changed.notify_all();
    }

    /// The state, once `is_ready` holds or the session is closed.
    pub fn wait_until(&self, is_ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let ready = self.changed.wait_while(self.state(), |it| !it.is_closed && !is_ready(it));
        ready.unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets go of the script, or ends it. Tells whether the session was open.
    pub fn close(&self, ends_script: bool) -> bool {
        let mut state = self.state();
        let was_open = !std::mem::replace(&mut state.is_closed, true);
        if let Some(interrupt) = state.interrupt.as_ref().filter(|_| was_open && ends_script) {
            interrupt.trigger();
        }
        state.is_stopped = false;
        self.notify();
        was_open
    }
}
