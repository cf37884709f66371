//! Arithmetic, order, conversions and random numbers at their edges.

use crate::cause;
use sl_runtime::{self as rt, Array, Str};

#[test]
fn integers_wrap_or_fail() {
    assert_eq!((rt::add(250_u8, 10), rt::sub(0_u16, 1), rt::mul(64_i8, 2)), (4, 65535, -128));
    assert_eq!((rt::div(i64::MIN, -1), rt::rem(i64::MIN, -1)), (i64::MIN, 0));
    assert_eq!((rt::div(-9, 2), rt::rem(-9, 2)), (-4, -1));
    assert_eq!(
        (rt::abs(i8::MIN), rt::abs(-3), rt::abs(200_u8), rt::neg(1_u8)),
        (-128, 3, 200, 255)
    );
    assert_eq!(cause(|| rt::div(1, 0)), "division by zero");
    assert_eq!(cause(|| rt::rem(1_u8, 0)), "division by zero");
}

#[test]
fn powers_take_any_exponent() {
    assert_eq!((rt::pow(0, 0), rt::pow(-3_i8, 5), rt::pow(2_i64, 64)), (1, 13, 0));
    assert_eq!((rt::pow(2_i64, 1 << 32), rt::pow(-1, i64::MAX)), (0, -1));
    // The order of every odd number divides 2^64, so this power is the inverse.
    assert_eq!(rt::pow(3, u64::MAX).wrapping_mul(3), 1);
    assert!(cause(|| rt::pow(2_i8, -7)).ends_with("negative exponent -7"));
}

#[test]
fn long_shifts_leave_only_the_sign() {
    assert_eq!((rt::shl(1_u8, 7), rt::shl(1_u8, 8), rt::shl(1, 1 << 32)), (128, 0, 0));
    assert_eq!((rt::shr(-9, 99), rt::shr(9, 99), rt::shr(255_u8, 8)), (-1, 0, 0));
    assert!(cause(|| rt::shr(1, -2)).ends_with("negative count -2"));
}

#[test]
fn ranges_include_their_ends() {
    assert!(rt::range(i8::MIN, i8::MAX).eq(i8::MIN..=i8::MAX));
    assert!(rt::range(0, u8::MAX).rev().eq((0..=u8::MAX).rev()));
    assert!(rt::range(i64::MAX - 1, i64::MAX).eq([i64::MAX - 1, i64::MAX]));
    assert!(rt::range(u64::MAX, u64::MAX).eq([u64::MAX]));
    assert!(rt::range(i64::MIN, i64::MAX).take(2).eq([i64::MIN, i64::MIN + 1]));
    assert_eq!((rt::range(1, 0).count(), rt::range(i64::MAX, i64::MIN).count()), (0, 0));
    assert_eq!((rt::to_size(u64::MAX), rt::to_size(-1_i8)), (i64::MAX, -1));
}

#[test]
fn floats_follow_the_language() {
    assert_eq!((rt::logb(1000.0, 10.0), rt::logb(536_870_912.0, 2.0)), (3.0, 29.0));
    assert_eq!((rt::round(-2.5), rt::min(f64::NAN, 1.0), rt::max(1.0, f64::NAN)), (-3.0, 1.0, 1.0));
    assert!(!rt::less_eq(&f64::NAN, &1.0) && !rt::greater_eq(&f64::NAN, &1.0));
    assert_eq!((rt::not(-0.0), rt::not(f64::NAN), rt::and(2, 9), rt::or(0, 9)), (1.0, 0.0, 9, 9));
    assert_eq!((rt::to_u32(&-2.5), rt::to_i8(&200), rt::to_i32(&f64::NAN)), (0, -56, 0));
}

#[test]
fn sums_go_from_left_to_right() {
    assert_eq!(rt::sum([1e16, 1.0, -1e16, 1.0]), 1.0);
    assert_eq!(rt::to_str(&rt::sum::<f64>([])), "0.0");
    assert_eq!(rt::mean([255_u8, 254]), 254.5);
    assert_eq!(rt::sum_with([1, 2, 3], None, |a, b| a * 10 + b).unwrap(), 123);
    assert!(
        cause(|| rt::sum_with([0; 0], None, rt::add).unwrap_or_else(|it| it.raise("")))
            .contains("empty")
    );
    assert!(cause(|| rt::mean([0; 0])).contains("empty"));
}

#[test]
fn arrays_and_pairs_order_lexicographically() {
    let less = |a: &[i64], b: &[i64]| rt::less(&Array::from(a), &Array::from(b));
    assert!(less(&[1, 2, 9], &[1, 3]) && less(&[], &[0]) && !less(&[1], &[1]));
    assert!(rt::less(&(1, 'z'), &(2, 'a')) && rt::greater(&(1, 'b'), &(1, 'a')));
}

#[test]
fn parsing_ignores_surrounding_space() {
    assert_eq!(rt::parse::<i8>(&"\t-128\n".into()), -128);
    assert_eq!(rt::try_parse::<u8>(&"256".into()), None);
    assert_eq!(cause(|| rt::parse::<f64>(&"1,5".into())), r#"can't parse "1,5" as `f64`"#);
    assert!(cause(|| rt::parse::<i64>(&Str::from("é".repeat(9999)))).len() < 500);
}

#[test]
fn a_seed_fixes_the_random_numbers() {
    rt::seed(0);
    assert_eq!(
        [rt::rand(), rt::rand(), rt::rand()],
        [0.3245752680314067, 0.38223929651167343, 0.3596172076473553]
    );
    rt::seed(-1_i8);
    assert_eq!(rt::rand(), 0.33906512301887703);
}
