//! Inputs that are hard on thinning by hypervolume, each with its right result.

use pareto_archive::nd::{ParetoArchive, Survival, indicators};
use pareto_archive::{Sense, Thinning};
use rand::RngExt;

use crate::common::many::*;
use crate::common::*;

fn archive(capacity: Option<usize>, reference: Option<&[f64]>) -> ParetoArchive<()> {
    let mut builder = ParetoArchive::builder().thinning(Thinning::Hypervolume);
    if let Some(capacity) = capacity {
        builder = builder.capacity(capacity);
    }
    if let Some(reference) = reference {
        builder = builder.reference_point(reference);
    }
    builder.build().unwrap()
}

/// The one of `offers` that is kept. Every way of choosing it must agree.
fn best_one<const M: usize>(offers: &[[f64; M]], reference: [f64; M]) -> Row {
    let with_items = || offers.iter().map(|offer| (offer, ()));
    let mut one_by_one = archive(Some(1), Some(&reference));
    let mut batched = one_by_one.clone();
    let mut unbounded = archive(None, Some(&reference));
    one_by_one.extend(with_items());
    batched.extend(with_items().take(1));
    batched.insert_batch(with_items().skip(1));
    unbounded.extend(with_items());
    let survival = Survival::new().thinning(Thinning::Hypervolume).reference_point(reference);

    let best = rows(&one_by_one).remove(0);
    assert_eq!(rows(&batched)[0], best);
    assert_eq!(unbounded.representatives(1).unwrap()[0].objectives(), best);
    assert_eq!(offers[survival.select(offers, 1).unwrap()[0]], *best);
    best
}

#[test]
fn a_penalized_start_does_not_blur_later_offers() {
    let mut archive = archive(Some(2), Some(&[10.0; 3]));
    archive.extend([20.0, 21.0, 22.0].map(|y| ([1e17, y, 42.0 - y], ())));
    let volumes = [[1.0, 2.0, 6.0], [9.0, 5.0, 3.0], [8.0, 1.0, 5.0]].map(|offer| {
        archive.insert(offer, ()).unwrap();
        archive.hypervolume([10.0; 3]).unwrap()
    });
    assert_eq!(volumes, [288.0, 303.0, 314.0]);
}

#[test]
fn a_penalty_does_not_change_the_choice_of_one() {
    let offers = [[9.0, 9.0, 0.0], [1.0; 3], [1e60, 0.0, 0.0]];
    assert_eq!(best_one(&offers, [10.0; 3]), offers[1]);
    let offers = [[4.0, 1.0, 4.0, 4.0, 9.0], [8.0, 7.0, 9.0, 5.0, 7.0], [1e3, 0.0, 0.0, 0.0, 0.0]];
    assert_eq!(best_one(&offers, [10.0; 5]), offers[0]);
}

#[test]
fn a_thin_box_is_measured_as_well_as_a_cube() {
    let offers = [[5.0, 0.0, 3.0, 9.0, 2.0], [7.0, 1.0, 7.0, 7.0, 8.0]];
    assert_eq!(best_one(&offers, [10.0; 5]), offers[0]);
    let offers = [[3.0, 0.0, 8.0, 7.0, 6.0], [8.0, 1.0, 1.0, 3.0, 6.0], [7.0, 7.0, 2.0, 8.0, 5.0]];
    assert_eq!(best_one(&offers, [10.0; 5]), offers[1]);
}

#[test]
fn a_constant_objective_may_have_any_unit() {
    for end in [1e-300, 1e-59, 1e-6, 1.0, 1e300] {
        let offers = [[0.0, 9.0, 0.0], [0.0, 1.0, 1.0]];
        assert_eq!(best_one(&offers, [end, 10.0, 10.0]), offers[1]);
        let offers = [[0.0, 9.0, 0.0, 2.0, 3.0], [0.0, 1.0, 1.0, 3.0, 3.0]];
        assert_eq!(best_one(&offers, [end, 10.0, 10.0, 10.0, 10.0]), offers[1]);
    }
}

#[test]
fn penalties_in_a_run_cost_almost_nothing_with_either_reference_point() {
    for width in [3, 5] {
        let rng = &mut rng(1);
        let clean = converging_rows(rng, 3000, width);
        let mut penalized = clean.clone();
        for row in penalized.iter_mut().step_by(50) {
            row[rng.random_range(0..width)] = 1e6;
        }
        let reference = vec![1.1; width];
        for fixed in [Some(&reference[..]), None] {
            let volume = |stream: &[Row]| {
                let mut archive = archive(Some(100), fixed);
                for batch in stream.chunks(100) {
                    archive.insert_batch(batch.iter().map(|row| (row, ())));
                }
                let senses = vec![Sense::Minimize; width];
                indicators::hypervolume(rows(&archive), &reference, senses).unwrap()
            };
            let ratio = volume(&penalized) / volume(&clean);
            assert!(ratio > 0.995, "{width} objectives, {fixed:?}: {ratio}");
        }
    }
}

/// Every member of one piece bounds the region of every member of the other.
#[test]
fn on_a_front_of_two_pieces_the_least_contributor_goes() {
    let rng = &mut rng(1);
    let reference = [1.1; 4];
    let mut bounded = archive(Some(80), Some(&reference));
    for step in 0..160 {
        let x = rng.random_range(0.0..0.5);
        let mut offer = [x, 0.5 - x, 0.5 + x, 1.0 - x];
        offer.rotate_left(step % 2 * 2);
        let mut all = archive(None, None);
        all.extend(rows(&bounded).iter().chain([&offer.to_vec()]).map(|row| (row, ())));
        bounded.insert(offer, ()).unwrap();
        bounded.assert_invariants();
        if all.len() > bounded.len() {
            let contributions = all.hypervolume_contributions(reference).unwrap();
            let least = contributions.into_iter().fold(f64::MAX, f64::min);
            let lost =
                all.hypervolume(reference).unwrap() - bounded.hypervolume(reference).unwrap();
            assert!((lost - least).abs() < 1e-14, "{lost} {least}");
        }
    }
}
