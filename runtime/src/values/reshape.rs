//! The words that rearrange arrays.

use super::Array;
use crate::system::fail;

#[doc(hidden)]
impl<T: Clone> Array<T> {
    #[inline]
    pub fn reverse(&mut self) {
        self.make_mut().reverse();
    }

    /// The windows are views, so they cost the same whatever their size.
    pub fn window(&self, size: i64, at: &str) -> Array<Self> {
        if size < 1 {
            fail(&format!("`window` needs a size of at least 1, not {size}"), at);
        }
        let size = usize::try_from(size).unwrap_or(usize::MAX);
        let count = self.len().saturating_sub(size - 1);
        (0..count).map(|start| self.view(start..start + size)).collect()
    }

    pub fn zip<U: Clone>(&self, other: &[U]) -> Array<(T, U)> {
        self.iter().cloned().zip(other.iter().cloned()).collect()
    }

    pub fn enumerate(&self) -> Array<(i64, T)> {
        self.iter().enumerate().map(|(index, item)| (index as i64, item.clone())).collect()
    }
}

#[doc(hidden)]
impl<T: Clone> Array<Array<T>> {
    pub fn flatten(&self) -> Array<T> {
        let mut flat = Array::new();
        self.iter().for_each(|row| flat.append(row));
        flat
    }

    pub fn transpose(&self, at: &str) -> Self {
        transpose(self, at)
    }
}

/// `transpose` of anything that holds rows.
pub fn transpose<T: Clone>(rows: &[impl AsRef<[T]>], at: &str) -> Array<Array<T>> {
    let width = rows.first().map_or(0, |row| row.as_ref().len());
    if let Some(other) = rows.iter().find(|row| row.as_ref().len() != width) {
        ragged("transpose", width, other.as_ref().len(), at);
    }
    (0..width).map(|column| rows.iter().map(|row| row.as_ref()[column].clone()).collect()).collect()
}

#[cold]
fn ragged(word: &str, first: usize, other: usize, at: &str) -> ! {
    fail(&format!("`{word}` of a ragged array: its rows have lengths {first} and {other}"), at)
}

/// The lengths found so far along each level of a nested array.
pub struct Shape<'a> {
    lengths: Vec<Option<usize>>,
    at: &'a str,
}

impl Shape<'_> {
    /// Notes an array at this level, where the outermost is 0.
    pub fn see(&mut self, level: usize, length: usize) {
        let first = *self.lengths[level].get_or_insert(length);
        if first != length {
            ragged("shape", first, length, self.at);
        }
    }
}

/// `shape` of an array whose type has so many levels. `walk` shows it every array at every level.
pub fn shape(levels: usize, walk: impl FnOnce(&mut Shape), at: &str) -> Array<i64> {
    let mut shape = Shape { lengths: vec![None; levels], at };
    walk(&mut shape);
    shape.lengths.into_iter().map(|length| length.unwrap_or(0) as i64).collect()
}
