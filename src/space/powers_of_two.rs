//! Powers of two, by which a value can be scaled without rounding.

/// The bits of an `f64` below its exponent.
pub(crate) const MANTISSA_BITS: u32 = 52;

/// What an `f64` adds to its exponent to store it.
const EXPONENT_BIAS: i32 = 1023;

/// The exponents of the normal floats.
const LEAST_EXPONENT: i32 = 1 - EXPONENT_BIAS;
const GREATEST_EXPONENT: i32 = EXPONENT_BIAS;

/// Two to the `exponent`, which is that of a normal `f64`: from -1022 to 1023.
#[inline]
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((EXPONENT_BIAS + exponent) as u64) << MANTISSA_BITS)
}

/// As [`power_of_two`] for any exponent. It saturates so that the result's reciprocal is normal
/// too.
pub(super) fn saturating_power_of_two(exponent: i32) -> f64 {
    power_of_two(exponent.clamp(LEAST_EXPONENT, -LEAST_EXPONENT))
}

/// `value` times two to the `exponent`, which may be beyond an `f64`'s.
pub(crate) fn times_power_of_two(mut value: f64, mut exponent: i32) -> f64 {
    while exponent != 0 {
        let step = exponent.clamp(LEAST_EXPONENT, GREATEST_EXPONENT);
        value *= power_of_two(step);
        exponent -= step;
    }
    value
}

/// The least exponent from -1022 on whose power of two exceeds `value`, which is not negative.
/// Infinity counts as 2^1024.
pub(crate) fn exponent_above(value: f64) -> i32 {
    (value.to_bits() >> MANTISSA_BITS) as i32 - EXPONENT_BIAS + 1
}

/// The binary exponent of a positive value, or -1022 if that is more.
pub(super) fn exponent(value: f64) -> i32 {
    (exponent_above(value) - 1).max(LEAST_EXPONENT)
}
