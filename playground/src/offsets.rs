//! Places in the main file. The front end counts bytes, and JavaScript counts UTF-16 units.

use std::ops::Range;

pub struct Offsets<'a> {
    /// Without its byte-order mark, as the front end sees it.
    pub text: &'a str,
    /// For each byte and for the end, how many units stand before its character.
    units: Vec<usize>,
}

impl Offsets<'_> {
    pub fn new(code: &str) -> Offsets<'_> {
        let text = code.strip_prefix('\u{FEFF}').unwrap_or(code);
        let (mut units, mut count) = (Vec::new(), usize::from(text.len() < code.len()));
        for c in text.chars() {
            units.extend(std::iter::repeat_n(count, c.len_utf8()));
            count += c.len_utf16();
        }
        units.push(count);
        Offsets { text, units }
    }

    pub fn unit(&self, byte: usize) -> usize {
        self.units[byte.min(self.text.len())]
    }

    pub fn range(&self, bytes: &Range<usize>) -> [usize; 2] {
        [self.unit(bytes.start), self.unit(bytes.end)]
    }

    pub fn byte(&self, unit: usize) -> usize {
        self.units.partition_point(|&before| before < unit).min(self.text.len())
    }
}
