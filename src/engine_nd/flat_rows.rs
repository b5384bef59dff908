//! Changes to rows of equal width that lie one after another in a `Vec`.

/// Replaces a row, or adds one after the last.
#[inline]
pub(super) fn set(rows: &mut Vec<f64>, position: usize, row: &[f64]) {
    let start = position * row.len();
    if start == rows.len() {
        rows.extend_from_slice(row);
    } else {
        rows[start..][..row.len()].copy_from_slice(row);
    }
}

/// Removes a row. The last one takes its position.
#[inline]
pub(super) fn swap_remove(rows: &mut Vec<f64>, width: usize, position: usize) {
    let last_start = rows.len() - width;
    rows.copy_within(last_start.., position * width);
    rows.truncate(last_start);
}
