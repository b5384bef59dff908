//! The bound on trade-offs as a setting. `nd_model.rs` checks each eviction against brute force.

use pareto_archive::nd::{ArchiveBuilder, ParetoArchive};
use pareto_archive::{Error, Sense, Thinning};
use rand::RngExt;

use crate::common::many::*;
use crate::common::*;

fn bounded(bound: f64) -> ArchiveBuilder<u8> {
    ParetoArchive::builder().capacity(5).max_trade_off(bound)
}

#[test]
fn the_default_depends_on_the_number_of_objectives_and_the_thinning() {
    let bound = |builder: ArchiveBuilder<u8>, width: usize| {
        let mut archive = builder.build().unwrap();
        archive.insert(vec![0.0; width], 0).unwrap();
        archive.max_trade_off()
    };
    let default = ParetoArchive::builder;
    assert_eq!([2, 4, 5].map(|width| bound(default(), width)), [None, None, Some(10.0)]);
    assert_eq!(bound(default().thinning(Thinning::Hypervolume), 5), None);
    assert_eq!(bound(bounded(3.0), 3), Some(3.0));
    for width in [2, 8] {
        for thinning in THINNINGS {
            let off = bounded(f64::INFINITY).thinning(thinning);
            assert_eq!(bound(off, width), Some(f64::INFINITY));
        }
    }
}

#[test]
fn a_bound_that_is_invalid_or_cannot_apply_is_refused() {
    for bound in [f64::NAN, 0.999, -1.0, f64::NEG_INFINITY] {
        assert!(matches!(bounded(bound).build(), Err(Error::InvalidMaxTradeOff { .. })));
    }
    for builder in [
        bounded(2.0).thinning(Thinning::Hypervolume),
        bounded(2.0).senses([Sense::Maximize; 2]),
        bounded(2.0).fixed_scales([1.0; 2]),
    ] {
        assert_eq!(builder.build().unwrap_err(), Error::UnusedMaxTradeOff);
    }
}

#[test]
fn a_first_offer_of_two_objectives_is_handed_back_and_fixes_nothing() {
    let mut archive = bounded(2.0).build().unwrap();
    let error = Error::UnusedMaxTradeOff;
    let rejected = archive.insert([1.0, 2.0], 7).unwrap_err();
    assert_eq!((rejected.error(), rejected.into_inner()), (error, 7));
    assert_eq!(archive.insert_with([1.0, 2.0], || 7).unwrap_err(), error);
    assert_eq!(archive.dominates([1.0, 2.0]), Err(error));
    assert_eq!(archive.insert_batch([([1.0, 2.0], 7)]).verdicts(), [Err(error)]);
    let rejected = archive.pool([([1.0, 2.0], 7)].into_iter().collect()).unwrap_err();
    assert_eq!((rejected.error(), rejected.into_inner().len()), (error, 1));
    assert!(archive.insert([1.0, 2.0, 3.0], 7).unwrap().is_kept());
}

#[test]
fn dominance_resistant_points_get_no_places_however_the_archive_thins() {
    for (width, unit) in [(5, 1.0), (8, 1e-150), (8, 1e150)] {
        let rng = &mut rng(1);
        let mut stream = converging_rows(rng, 2000, width).split_off(1000);
        for row in stream.iter_mut().step_by(10) {
            row.iter_mut().for_each(|value| *value = rng.random_range(1.5..4.0));
            row[rng.random_range(0..width)] = -1e-3 * rng.random::<f64>();
        }
        stream.iter_mut().for_each(|row| row[0] *= unit);
        let far_counts = |builder: ArchiveBuilder<bool>| {
            let builder = builder.keep_extremes(false);
            let offers = || stream.iter().zip(0..).map(|(row, at)| (row, at % 10 == 0));
            let [mut single, mut batched] =
                [(); 2].map(|()| builder.clone().capacity(30).build().unwrap());
            let mut unbounded = builder.build().unwrap();
            single.extend(offers());
            for start in (0..stream.len()).step_by(50) {
                batched.insert_batch(offers().skip(start).take(50));
            }
            unbounded.extend(offers());
            let chosen = unbounded.representatives(30).unwrap();
            [single.iter().collect(), batched.iter().collect(), chosen]
                .map(|members: Vec<_>| members.iter().filter(|member| *member.item()).count())
        };
        assert_eq!(far_counts(ParetoArchive::builder()), [0; 3]);
        let without = far_counts(ParetoArchive::builder().max_trade_off(f64::INFINITY));
        assert!(without.iter().all(|&count| count >= 15), "{without:?}");
    }
}
