//! The words that rearrange arrays.

use super::Array;
use crate::process::Fault;

#[doc(hidden)]
impl<T: Clone> Array<T> {
    #[inline]
    pub fn reverse(&mut self) {
        self.make_mut().reverse();
    }

    fallible! {
        /// The windows are views, so they cost the same whatever their size.
        pub fn window / checked_window(&self, size: i64) -> Array<Self> {
            if size < 1 {
                return Err(fault!("`window` needs a size of at least 1, not {size}"));
            }
            let size = usize::try_from(size).unwrap_or(usize::MAX);
            let count = self.len().saturating_sub(size - 1);
            Ok((0..count).map(|start| self.view(start..start + size)).collect())
        }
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

    fallible! {
        pub fn transpose / checked_transpose(&self) -> Self {
            checked_transpose(self)
        }
    }
}

fallible! {
    /// `transpose` of anything that holds rows.
    pub fn transpose / checked_transpose[T: Clone](rows: &[impl AsRef<[T]>]) -> Array<Array<T>> {
        let width = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(other) = rows.iter().find(|row| row.as_ref().len() != width) {
            return Err(ragged("transpose", width, other.as_ref().len()));
        }
        let column = |index: usize| rows.iter().map(|row| row.as_ref()[index].clone()).collect();
        Ok((0..width).map(column).collect())
    }

    /// `shape` of an array whose type has so many levels. `walk` shows it every array at every level.
    pub fn shape / checked_shape(levels: usize, walk: impl FnOnce(&mut Shape)) -> Array<i64> {
        let mut shape = Shape { lengths: vec![None; levels], fault: None };
        walk(&mut shape);
        let lengths = shape.lengths.into_iter().map(|length| length.unwrap_or(0) as i64);
        shape.fault.map_or_else(|| Ok(lengths.collect()), Err)
    }
}

fn ragged(word: &str, first: usize, other: usize) -> Fault {
    fault!("`{word}` of a ragged array: its rows have lengths {first} and {other}")
}

/// The lengths found so far along each level of a nested array.
pub struct Shape {
    lengths: Vec<Option<usize>>,
    fault: Option<Fault>,
}

impl Shape {
    /// Notes an array at this level, where the outermost is 0.
    pub fn see(&mut self, level: usize, length: usize) {
        let first = *self.lengths[level].get_or_insert(length);
        if first != length {
            self.fault.get_or_insert_with(|| ragged("shape", first, length));
        }
    }
}
