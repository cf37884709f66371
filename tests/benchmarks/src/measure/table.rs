//! Prints a Markdown table row by row, as the figures come in.

pub(super) struct Table<const N: usize>([usize; N]);

impl<const N: usize> Table<N> {
    pub fn new(headings: [&str; N]) -> Self {
        let mut table = Table(headings.map(|heading| heading.len().max(7)));
        table.0[0] = 24;
        table.row(headings.map(Into::into));
        table.row(table.0.map(|width| "-".repeat(width)));
        table
    }

    pub fn row(&self, cells: [String; N]) {
        let cells = cells.iter().zip(self.0).map(|(cell, width)| format!("| {cell:width$} "));
        println!("{}|", cells.collect::<String>());
    }
}
