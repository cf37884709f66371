//! Finds a character of text that isn't ASCII, without reading all that stands before it.

use crate::memory::Guarded;
use std::cell::RefCell;

/// How many characters lie between two marks.
const STEP: usize = 16;

/// How many static texts each thread keeps an index for.
const STATIC_TEXTS: usize = 32;

/// The index of one block of text, built as far as it has been needed.
#[derive(Default)]
pub(super) struct CharIndex {
    /// The byte at which each `STEP`th character starts.
    marks: Vec<usize>,
    /// The byte at which the last view started, and how many characters stand before it.
    view: (usize, usize),
}

#[inline(always)]
pub(super) const fn starts_char(byte: u8) -> bool {
    byte as i8 >= -0x40
}

/// The byte that lies so many characters after `offset`, or the end.
#[inline]
pub(super) fn skip(text: &[u8], mut offset: usize, count: usize) -> usize {
    for _ in 0..count {
        let Some(first) = text.get(offset) else { break };
        offset += first.leading_ones().max(1) as usize;
    }
    offset
}

impl CharIndex {
    /// Where a character lies in the view that takes up `block` from the byte `start` on.
    pub fn offset_of(&mut self, block: &[u8], start: usize, index: usize) -> usize {
        if self.view.0 != start {
            self.extend(block, |marks| marks[marks.len() - 1] >= start);
            let mark = self.marks.partition_point(|&offset| offset <= start) - 1;
            let between = block[self.marks[mark]..start].iter().filter(|&&byte| starts_char(byte));
            self.view = (start, mark * STEP + between.count());
        }
        let wanted = self.view.1 + index;
        self.extend(block, |marks| marks.len() > wanted / STEP);
        skip(block, self.marks[wanted / STEP], wanted % STEP) - start
    }

    fn extend(&mut self, block: &[u8], enough: impl Fn(&[usize]) -> bool) {
        if self.marks.is_empty() {
            self.marks.push(0);
        }
        while !enough(&self.marks) {
            let next = skip(block, self.marks[self.marks.len() - 1], STEP);
            // What is asked for lies before the end, where `skip` may have stopped short.
            if next >= block.len() {
                break;
            }
            self.marks.push(next);
        }
    }
}

/// Prepares for the block to be overwritten from this byte on.
#[cold]
pub(super) fn forget_after(index: &Guarded<CharIndex>, offset: usize) {
    index.with(|index| {
        while index.marks.last().is_some_and(|&mark| mark > offset) {
            index.marks.pop();
        }
        if index.view.0 > offset {
            index.view = (0, 0);
        }
    });
}

thread_local! {
    /// The most recently indexed is last.
    static STATIC_INDEXES: RefCell<Vec<(&'static [u8], CharIndex)>> =
        const { RefCell::new(Vec::new()) };
}

/// Where a character lies in static text, which has no block to keep an index in.
pub(super) fn offset_in_static(text: &'static [u8], index: usize) -> usize {
    let view = text.as_ptr_range();
    let indexed = STATIC_INDEXES.try_with(|known| {
        let mut known = known.borrow_mut();
        let found = known.iter().rposition(|(whole, _)| {
            whole.as_ptr() <= view.start && view.end <= whole.as_ptr_range().end
        });
        let position = found.unwrap_or_else(|| {
            if known.len() == STATIC_TEXTS {
                known.remove(0);
            }
            known.push((text, CharIndex::default()));
            known.len() - 1
        });
        let (whole, chars) = &mut known[position];
        chars.offset_of(whole, view.start.addr() - whole.as_ptr().addr(), index)
    });
    indexed.unwrap_or_else(|_| skip(text, 0, index))
}
