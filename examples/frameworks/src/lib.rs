//! The problem that both frameworks solve, and the check on their result.

use std::error::Error;

use pareto_archive::ParetoArchive;

/// The number of variables, each from 0 to 1.
pub const VARIABLES: usize = 30;

/// ZDT1. Both objectives are minimized.
pub fn zdt1(x: &[f64]) -> [f64; 2] {
    let g = 1.0 + 9.0 * x[1..].iter().sum::<f64>() / (x.len() - 1) as f64;
    [x[0], g - (x[0] * g).sqrt()]
}

/// Prints the result, and fails unless it is close to the true front, whose hypervolume is ⅔.
pub fn report<T>(framework: &str, archive: &ParetoArchive<T>) -> Result<(), Box<dyn Error>> {
    let hypervolume = archive.hypervolume([1.0, 1.0])?;
    println!(
        "{framework} on ZDT1: {} members, hypervolume {hypervolume:.4}, covering radius {:.4}",
        archive.len(),
        archive.covering_radius()
    );
    if hypervolume < 0.65 { Err("the run did not reach the front".into()) } else { Ok(()) }
}
