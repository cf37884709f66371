//! Documentation pages for a program and its modules. [`site`] decides what is on which page, and
//! [`html`] and [`plain`] write that. It writes no file.

mod html;
mod plain;
mod site;

use crate::analysis::Analysis;
use site::Site;

/// It stands at the start of each file, so a later run can tell its own files from the user's.
pub const MARK: &str = "Written by `slc doc`";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Markdown,
}

/// The name and the content of each file, all for one folder. The first is the main file's page.
pub fn pages(analysis: &Analysis, format: Format) -> Vec<(String, String)> {
    match format {
        Format::Html => html::files(&Site::new(analysis, "html")),
        Format::Markdown => plain::files(&Site::new(analysis, "md")),
    }
}
