//! Gonzalez's rule, as anyone would write it.

/// The Euclidean radius of `k` centers: the first row, then always the furthest.
pub fn radius(rows: &[f64], width: usize, k: usize) -> f64 {
    let (mut nearest, mut furthest) =
        (vec![f64::INFINITY; rows.len() / width], (0.0, &rows[..width]));
    for _ in 0..k {
        let center = furthest.1;
        furthest.0 = 0.0;
        for (least, row) in nearest.iter_mut().zip(rows.chunks_exact(width)) {
            let square: f64 = row.iter().zip(center).map(|(a, b)| (a - b) * (a - b)).sum();
            *least = if square < *least { square } else { *least };
            if *least > furthest.0 {
                furthest = (*least, row);
            }
        }
    }
    furthest.0.sqrt()
}
