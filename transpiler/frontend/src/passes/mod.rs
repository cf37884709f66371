//! Passes over the IR that both the emitter and the interpreter need.
