::tax use

/// A price with tax.
(i64 -- i64) { dup rate * 100 / + } ::gross fn

"open" print
