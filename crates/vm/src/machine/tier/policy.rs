//! When to compile, when to compile again, and when to give up.

use std::sync::{Arc, Weak};

use osier_runtime::Value;
use osier_runtime::word::Word;

use super::observer::profile_of;
use super::{Job, Mode, Settings};
use crate::Loader;
use crate::bytecode::{CALLEE, CodeInfo, Profile, Unit};
use crate::code::{Code, visit};
use crate::machine::Machine;
use crate::machine::interpreter::Interpreter;

/// Code is hot once this many of its instructions have been observed, and so many more for each that it
/// has. By then the interpreter has spent about as long on it as compiling will take.
const HOT: [u32; 2] = [600, 40];
/// How often the start of a body, and that of a loop, must have been seen. Machine code for the body
/// includes the loops, so it gets its chance first.
const VISITS: [u32; 2] = [4, 128];
const MOST_ATTEMPTS: u8 = 8;
/// After this many failed guesses, code is compiled again if anything has been learnt from them.
const PATIENCE: u32 = 128;
/// Machine code that departs again within so little fuel is slower than the interpreter.
const TOO_SOON: u64 = 24;
const MOST_FUTILE: u32 = 512;

impl Profile {
    /// Notes that the interpreter has reached the entrance `at`, and tells whether to compile from there.
    pub(super) fn visit(&mut self, at: usize, mode: Mode) -> bool {
        let entrance = self.entrances.entry(at).or_default();
        entrance.visits = entrance.visits.saturating_add(1);
        let (heat, visits) = match mode {
            Mode::Hot => (HOT[0] + HOT[1] * self.table.len() as u32, VISITS[usize::from(at > 1)]),
            Mode::Early => (0, 3),
            Mode::AtOnce | Mode::Contrary => (0, 1),
        };
        let is_due = self.heat >= heat && entrance.visits >= visits;
        let is_due = is_due && entrance.unit.is_none() && entrance.attempts < MOST_ATTEMPTS;
        if is_due {
            // Until it is installed, no other thread takes it on.
            (entrance.attempts, entrance.visits, self.heat) = (entrance.attempts + 1, 0, 0);
        }
        is_due
    }

    fn abandon(&mut self, at: usize) {
        self.entrances.entry(at).or_default().attempts = MOST_ATTEMPTS;
    }
}

fn version_of(sources: &[Weak<CodeInfo>]) -> u32 {
    let versions = sources.iter().filter_map(|info| Some(info.upgrade()?.profile()?.version));
    versions.fold(0, u32::wrapping_add)
}

impl Interpreter<'_> {
    /// Compiles the running procedure from instruction `start` on, and gives the address.
    #[cold]
    pub(super) fn compile_here(&mut self, settings: Settings, start: usize) -> Option<u64> {
        let callee = self.get(CALLEE);
        let loader = &Loader { cx: visit(&self.machine.heap), tables: &mut self.machine.tables };
        // SAFETY: it is in the running frame.
        let (cx, code) = (loader.cx, Code::of(unsafe { Value::from_word(callee) })?);
        let (info, is_contrary) = (code.info()?, settings.mode == Mode::Contrary);
        let Some(compiled) = settings.compiler.compile(&Job { loader, code, start, is_contrary })
        else {
            info.profile()?.abandon(start);
            return None;
        };
        let mut sources = vec![Arc::downgrade(info)];
        for source in compiled.sources.into_iter().filter(|&source| source != code) {
            sources.push(Arc::downgrade(source.info()?));
            // What is frozen never changes, and outlives this.
            if !cx.is_frozen(source.as_value()) {
                code.keep_alive(cx, source).ok()?;
                let inliners = &mut profile_of(cx, source)?.profile()?.inliners;
                inliners.retain(|other| {
                    other.strong_count() > 0 && other.as_ptr() != Arc::as_ptr(info)
                });
                inliners.push(Arc::downgrade(info));
            }
        }
        let (version, _reservation) = (version_of(&sources), cx.reservation(compiled.bytes).ok()?);
        let unit = Unit {
            _code: compiled.owner,
            sources,
            version,
            surprises: 0,
            futility: 0,
            _reservation,
        };
        let mut profile = info.profile()?;
        let replaced = profile.entrances.entry(start).or_default().unit.replace(unit);
        profile.retired.extend(replaced);
        info.publish(&profile, start, compiled.address);
        Some(compiled.address)
    }
}

impl Machine {
    /// Thinks again about the machine code for an entrance, which has just departed for something
    /// unusual. Tells whether to observe what follows.
    pub(super) fn review(
        &mut self,
        mode: Mode,
        (code, start): (Word, usize),
        is_surprise: bool,
    ) -> bool {
        let (cx, calm) = (visit(&self.heap), std::mem::take(&mut self.tier.calm));
        // SAFETY: the code has just run, and nothing has been collected since.
        let code = unsafe { Value::from_word(code) };
        let review = || {
            let info = Code::from_value(code)?.info()?;
            let mut profile = info.profile()?;
            let unit = profile.entrances.get_mut(&start)?.unit.as_mut()?;
            unit.surprises = unit.surprises.wrapping_add(is_surprise.into());
            unit.futility =
                if calm < TOO_SOON { unit.futility + 1 } else { unit.futility.saturating_sub(1) };
            let phase = unit.surprises % if mode == Mode::Hot { PATIENCE } else { 2 };
            let is_futile = unit.futility > MOST_FUTILE;
            if !is_futile && (!is_surprise || phase > 0 || mode == Mode::Contrary) {
                return Some(is_surprise && phase <= PATIENCE / 8 && mode != Mode::Contrary);
            }
            let (sources, version) = (unit.sources.clone(), unit.version);
            drop(profile);
            let has_learnt = version_of(&sources) != version;
            if has_learnt || is_futile {
                let mut profile = info.profile()?;
                info.publish(&profile, start, 0);
                let unit = profile.entrances.get_mut(&start)?.unit.take();
                profile.retired.extend(unit.filter(|_| cx.is_frozen(code)));
                if !has_learnt {
                    profile.abandon(start);
                }
            }
            Some(false)
        };
        review().unwrap_or(false)
    }
}
