//! Rewrites of loops that only compiled code gains from.

pub mod collectors;
pub mod pairs;
pub mod rows;
