//! Standard input.

use crate::process::output;
use crate::text::decode_borrowed;
use crate::values::Str;
use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, Cursor, Read};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicUsize, Ordering};

thread_local! {
    /// What stands in for standard input. It has no destructor, so that those of others can read.
    static SUPPLIED: ManuallyDrop<RefCell<Option<Cursor<String>>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
    /// Whether a whole line has already arrived, so that reading it won't wait.
    static LINE_IS_READY: Cell<bool> = const { Cell::new(false) };
}

/// How many bytes of standard input have been read.
static OFFSET: AtomicUsize = AtomicUsize::new(0);

pub(super) fn replace_supplied(input: Option<Cursor<String>>) -> Option<Cursor<String>> {
    SUPPLIED.with(|supplied| supplied.replace(input))
}

fallible! {
    pub fn input / checked_input(prompt: &str) -> Str {
        output::write(prompt, false);
        output::flush_all();
        checked_read_line()?.ok_or_else(|| fault!("`input` met the end of the input"))
    }

    pub fn read_all / checked_read_all() -> Str {
        output::flush_all();
        LINE_IS_READY.set(false);
        let mut bytes = Vec::new();
        let offset = SUPPLIED.with(|supplied| match &mut *supplied.borrow_mut() {
            Some(text) => text.read_to_end(&mut bytes).map(|count| text.position() as usize - count),
            None => io::stdin().read_to_end(&mut bytes).map(|count| OFFSET.fetch_add(count, Ordering::Relaxed)),
        });
        let text = offset.map_err(|error| error.to_string()).and_then(|offset| match offset {
            0 => decode_borrowed(&bytes).map(|text| Str::from(&text)).map_err(|error| error.to_string()),
            _ => decoded(&bytes, offset).map(Str::from),
        });
        text.map_err(|reason| fault!("can't read the input: {reason}"))
    }

    pub fn read_line / checked_read_line() -> Option<Str> {
        // Whoever is to answer must see the output first; a filter needn't flush for each line.
        if !LINE_IS_READY.get() {
            output::flush_all();
        }
        let line = SUPPLIED.with(|supplied| match &mut *supplied.borrow_mut() {
            Some(text) => {
                let offset = text.position() as usize;
                next_line(text, offset).map(|(line, _)| line)
            }
            None => {
                let (line, count) = next_line(&mut io::stdin().lock(), OFFSET.load(Ordering::Relaxed))?;
                OFFSET.fetch_add(count, Ordering::Relaxed);
                Ok(line)
            }
        });
        line.map_err(|reason| fault!("can't read the input: {reason}"))
    }
}

/// The line that starts at this offset of the input, and how many bytes it took.
fn next_line(source: &mut dyn BufRead, offset: usize) -> Result<(Option<Str>, usize), String> {
    let line_end = |bytes: &[u8]| bytes.iter().position(|&byte| byte == b'\n');
    let arrived = match source.fill_buf() {
        // On a terminal the end comes only once, so it mustn't be asked for again.
        Ok([]) => return Ok((None, 0)),
        Ok(arrived) => arrived,
        // The read below tries again, and reports what lasts.
        Err(_) => &[],
    };
    if let Some(end) = line_end(arrived) {
        let (line, rest) = arrived.split_at(end + 1);
        LINE_IS_READY.set(line_end(rest).is_some());
        let line = text_of(line, offset);
        source.consume(end + 1);
        return Ok((Some(line?), end + 1));
    }
    LINE_IS_READY.set(false);
    let mut line = Vec::new();
    match source.read_until(b'\n', &mut line).map_err(|error| error.to_string())? {
        0 => Ok((None, 0)),
        count => Ok((Some(text_of(&line, offset)?), count)),
    }
}

fn decoded(bytes: &[u8], offset: usize) -> Result<&str, String> {
    std::str::from_utf8(bytes)
        .map_err(|error| format!("invalid UTF-8 at byte offset {}", offset + error.valid_up_to()))
}

fn text_of(line: &[u8], offset: usize) -> Result<Str, String> {
    let text = decoded(line, offset)?;
    let text = text.strip_prefix('\u{FEFF}').filter(|_| offset == 0).unwrap_or(text);
    Ok(text.strip_suffix("\r\n").or(text.strip_suffix('\n')).unwrap_or(text).into())
}
