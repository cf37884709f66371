//! The host of an instrumented program. It serves the special files, and passes all else on.

use super::instrument::{ENTER, LEAVE, STEP, Site, Slot, VALUE, VALUE_BYTES};
use crate::project::Project;
use crate::run::{Conditions, Page, Stream, System, shortened};
use serde::Serialize;
use sl_runtime::Host;
use std::cell::RefCell;
use std::io;
use std::ops::Range;

/// A value's whole text is made before it is cut. After so many bytes of that, no more steps are inspected.
const MOST_QUOTED: usize = 4 << 20;
const CALLS_SHOWN: usize = 6;

/// What a program holds just before a step.
#[derive(Serialize)]
pub struct State {
    /// The stack from below, and then the names.
    slots: Vec<Slot>,
    /// How many values lie below those.
    hidden: usize,
    /// The innermost calls, the running one first.
    calls: Vec<String>,
    /// How many there are in all.
    depth: usize,
}

#[derive(Default)]
pub struct Log {
    pub steps: Vec<usize>,
    pub levels: Vec<usize>,
    pub output: Vec<(usize, Stream, String)>,
    pub states: Vec<State>,
    /// Whether the recorder has ended the program.
    pub is_cut: bool,
    frames: Vec<Frame>,
    /// The state whose values are coming in. A user's `to_str` may run meanwhile, which is no step.
    pending: Option<State>,
    quoted: usize,
}

#[derive(Default)]
struct Frame {
    /// The level of the word that has called it.
    base: usize,
    /// The level and the function of its latest step.
    level: usize,
    function: &'static str,
}

/// Takes the output into the log, and has a clock that stands still.
struct Tape {
    log: RefCell<Log>,
    time: f64,
}

impl Page for Tape {
    fn show(&self, stream: Stream, text: &str) {
        let log = &mut *self.log.borrow_mut();
        log.output.push((log.steps.len(), stream, text.into()));
    }

    fn now(&self) -> f64 {
        self.time
    }
}

pub struct Recorder {
    system: &'static System,
    tape: &'static Tape,
    sites: &'static [Site],
    inspected: Range<usize>,
    most_steps: usize,
}

impl Recorder {
    pub fn new(
        project: &Project,
        conditions: Conditions,
        sites: &'static [Site],
        inspected: Range<usize>,
        most_steps: usize,
    ) -> &'static Recorder {
        let tape = &*Box::leak(Box::new(Tape { log: RefCell::default(), time: conditions.time }));
        let system = System::new(project, tape);
        Box::leak(Box::new(Recorder { system, tape, sites, inspected, most_steps }))
    }

    /// A `to_str` that failed has left a state without some of its values.
    pub fn finish(&self) -> Log {
        let mut log = self.tape.log.take();
        log.states.extend(log.pending.take());
        log
    }

    /// Too much output ends the recording at the next step. As an error it would lose all steps.
    fn show(&self, stream: Stream, text: &str) {
        if self.tape.log.borrow().pending.is_some() {
            return;
        }
        if text.len() > self.system.room() {
            self.tape.log.borrow_mut().is_cut = true;
        } else {
            self.system.show(stream, text);
        }
    }

    /// Says whether the values are wanted. An error ends the program.
    fn step(&self, index: usize) -> io::Result<bool> {
        let (log, site) = (&mut *self.tape.log.borrow_mut(), &self.sites[index]);
        if log.pending.is_some() {
            return Ok(false);
        } else if log.is_cut || log.steps.len() >= self.most_steps || log.quoted > MOST_QUOTED {
            log.is_cut = true;
            return Err(io::ErrorKind::Interrupted.into());
        }
        let is_inspected = self.inspected.contains(&log.steps.len());
        let frame = log.frames.last_mut().ok_or(io::ErrorKind::NotFound)?;
        (frame.level, frame.function) = (frame.base + site.nesting, &site.function);
        log.steps.push(index);
        log.levels.push(frame.level);
        if is_inspected {
            let calls = || log.frames.iter().map(|it| it.function).filter(|it| !it.is_empty());
            log.pending = Some(State {
                slots: site.slots.clone(),
                hidden: site.hidden,
                calls: calls().rev().take(CALLS_SHOWN).map(Into::into).collect(),
                depth: calls().count(),
            });
            log.settle();
        }
        Ok(log.pending.is_some())
    }
}

impl Log {
    fn next_slot(&mut self) -> Option<&mut Slot> {
        self.pending.as_mut()?.slots.iter_mut().find(|slot| slot.text.is_none())
    }

    fn settle(&mut self) {
        if self.next_slot().is_none() {
            self.states.extend(self.pending.take());
        }
    }

    fn add_value(&mut self, text: &[u8]) {
        self.quoted += text.len();
        if let Some(slot) = self.next_slot() {
            slot.text = Some(shortened(&String::from_utf8_lossy(text), VALUE_BYTES));
        }
        self.settle();
    }

    fn enter(&mut self) {
        let base = self.frames.last().map_or(0, |caller| caller.level);
        self.frames.push(Frame { base, level: base, ..Frame::default() });
    }
}

impl Host for Recorder {
    fn print(&self, text: &str) {
        self.show(Stream::Output, text);
    }

    fn eprint(&self, text: &str) {
        self.show(Stream::Error, text);
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let site = path.strip_prefix(STEP).and_then(|it| it.parse().ok());
        match site.filter(|&index| index < self.sites.len()) {
            Some(index) => Ok(if self.step(index)? { b"yes".into() } else { Vec::new() }),
            None => self.system.read(path),
        }
    }

    fn write(&self, path: &str, content: &[u8]) -> io::Result<()> {
        let log = &mut *self.tape.log.borrow_mut();
        match path {
            VALUE => log.add_value(content),
            ENTER => log.enter(),
            LEAVE => _ = log.frames.pop(),
            _ if log.pending.is_some() => {}
            _ => self.system.write(path, content)?,
        }
        Ok(())
    }

    fn list_dir(&self, path: &str) -> io::Result<Vec<String>> {
        self.system.list_dir(path)
    }

    fn now(&self) -> f64 {
        self.system.now()
    }
}
