//! Why generated code may allow each lint. The reason goes into the attribute.

/// Each reason with its lints.
const REASONS: &[(&str, &str)] = &[
    ("the SL source may leave this unused", "dead_code unused_imports"),
    (
        "another SL program here may have this name",
        "ambiguous_glob_reexports hidden_glob_reexports",
    ),
    (
        "written alike for every type",
        "non_shorthand_field_patterns clippy::match_single_binding clippy::explicit_auto_deref",
    ),
    ("the SL source leaves a loop with a value that it never uses", "unused_assignments"),
    ("a value in the SL source is never used, or never made", "unused_variables unreachable_code"),
    ("the SL source deprecates this itself", "deprecated"),
    ("the SL source may name a private Rust type", "private_interfaces"),
    ("rustc can't see what the guards cover", "unreachable_patterns"),
    ("the loop in the SL source has no second pass", "clippy::never_loop"),
    (
        "the arms in the SL source may overlap",
        "overlapping_range_endpoints clippy::match_overlapping_arm",
    ),
    ("older versions of clippy lack a lint", "unknown_lints"),
    (
        "the SL source may never end here",
        "unconditional_recursion clippy::diverging_sub_expression clippy::empty_loop clippy::while_immutable_condition",
    ),
    (
        "the SL source chose this name",
        "non_snake_case non_camel_case_types clippy::upper_case_acronyms clippy::enum_variant_names
        clippy::module_inception clippy::wrong_self_convention clippy::new_ret_no_self
        clippy::len_without_is_empty",
    ),
    (
        "the SL source declares it so",
        "clippy::type_complexity clippy::too_many_arguments clippy::result_large_err
        clippy::large_enum_variant clippy::extra_unused_type_parameters clippy::partialeq_ne_impl
        clippy::only_used_in_recursion",
    ),
    (
        "the SL source computes with floats in this way",
        "invalid_nan_comparisons clippy::approx_constant clippy::cast_nan_to_int
        clippy::zero_divided_by_zero clippy::float_equality_without_abs
        clippy::neg_cmp_op_on_partial_ord",
    ),
    (
        "the SL source may compute what is known beforehand",
        "unused_comparisons clippy::absurd_extreme_comparisons clippy::bad_bit_mask
        clippy::ineffective_bit_mask clippy::eq_op clippy::erasing_op clippy::identity_op
        clippy::modulo_one clippy::if_same_then_else clippy::ifs_same_cond
        clippy::impossible_comparisons clippy::redundant_comparisons
        clippy::overly_complex_bool_expr clippy::reversed_empty_ranges clippy::map_identity
        clippy::needless_match clippy::suspicious_map clippy::unnecessary_literal_unwrap",
    ),
    (
        "the SL source may spell out what Rust can say shorter",
        "clippy::collapsible_if clippy::collapsible_match clippy::double_comparisons
        clippy::manual_clamp clippy::manual_contains clippy::manual_filter clippy::manual_flatten
        clippy::manual_inspect clippy::manual_is_multiple_of clippy::manual_map
        clippy::manual_ok_err clippy::manual_range_contains clippy::manual_rotate
        clippy::manual_unwrap_or clippy::manual_unwrap_or_default clippy::map_clone
        clippy::match_like_matches_macro clippy::needless_bool clippy::needless_bool_assign
        clippy::neg_multiply clippy::nonminimal_bool clippy::redundant_closure
        clippy::redundant_pattern_matching clippy::single_match clippy::while_let_loop
         clippy::manual_find clippy::manual_is_ascii_check clippy::manual_range_patterns
         clippy::needless_question_mark clippy::question_mark clippy::redundant_guards",
    ),
];

pub(super) fn of(lint: &str) -> &'static str {
    let found = REASONS.iter().find(|(_, lints)| lints.split_whitespace().any(|it| it == lint));
    debug_assert!(found.is_some(), "`{lint}` is allowed for no reason");
    found.map_or("the SL source says so", |(reason, _)| reason)
}
