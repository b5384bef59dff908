//! Searches over a range of indices for where a predicate turns from true to false.

use std::hint::select_unpredictable;
use std::ops::Range;

/// The first index in `range` that fails `holds`, or its end. O(log n), with no data branches.
#[inline(always)]
pub(crate) fn bisect(range: Range<usize>, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut base, mut size) = (range.start, range.len());
    if size == 0 {
        return base;
    }
    while size > 1 {
        let half = size / 2;
        base = select_unpredictable(holds(base + half), base + half, base);
        size -= half;
    }
    base + usize::from(holds(base))
}

/// As [`bisect`], in O(log d) when the answer is d away from `guess`.
#[inline(always)]
pub(crate) fn gallop(
    range: Range<usize>,
    guess: usize,
    mut holds: impl FnMut(usize) -> bool,
) -> usize {
    let (mut low, mut high) = (range.start, range.end);
    let guess = guess.max(low).min(high);
    let mut step = 1;
    if guess < high && holds(guess) {
        low = guess + 1;
        while step <= high - low {
            if !holds(low + step - 1) {
                high = low + step - 1;
                break;
            }
            low += step;
            step *= 2;
        }
    } else {
        high = guess;
        while step <= high - low {
            if holds(high - step) {
                low = high - step + 1;
                break;
            }
            high -= step;
            step *= 2;
        }
    }
    bisect(low..high, holds)
}

/// The last of `keys` that is at most `x`, or else the first. Unused keys, from `len` on, are
/// infinite.
///
/// Each round compares several keys at once, so it waits on far fewer loads than a bisection.
#[inline(always)]
pub(crate) fn last_at_most<K, const N: usize>(
    keys: &[K; N],
    len: usize,
    key: impl Fn(&K) -> f64,
    x: f64,
) -> usize {
    const WAYS: usize = 4;
    let (mut base, mut size) = (0, N);
    while size > 1 {
        let step = size.div_ceil(WAYS);
        if len > step {
            let mut passed = 0;
            for way in 1..size / step {
                passed += usize::from(key(&keys[(base + way * step) % N]) <= x);
            }
            base += passed * step;
        }
        size = step;
    }
    base % N
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_find_every_turning_point_from_every_guess() {
        for end in 3..24 {
            for turn in 3..=end {
                let holds = |index: usize| {
                    assert!((3..end).contains(&index), "probed outside the range");
                    index < turn
                };
                assert_eq!(bisect(3..end, holds), turn);
                for guess in 0..end + 3 {
                    assert_eq!(gallop(3..end, guess, holds), turn);
                }
            }
        }
    }
}
