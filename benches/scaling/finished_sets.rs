//! Work on a whole set of points with three objectives.

use std::hint::black_box;

use pareto_archive::nd::{self, Front, KCenter, ParetoArchive, Survival};
use pareto_archive::{Sense, Thinning};

use crate::table::{compare, time_each};
use crate::timing::elapsed;
use crate::{farthest_first, fronts};

const POPULATIONS: [(&str, usize); 3] =
    [("2,000 points", 2_000), ("20,000", 20_000), ("200,000", 200_000)];

pub fn survival() {
    for thinning in [Thinning::Coverage, Thinning::Hypervolume] {
        let survival = Survival::new().thinning(thinning);
        let populations = POPULATIONS.map(|(name, len)| (name, fronts::shuffled_sphere::<3>(len)));
        let work = format!("`Survival` keeping half, `{thinning:?}`, per point");
        compare(&work, populations, 5, |points| {
            time_each(points.len(), || survival.select(points.iter(), points.len() / 2).unwrap())
        });
    }
}

pub fn covering_radius() {
    let archives = POPULATIONS.map(|(name, len)| {
        let mut archive = ParetoArchive::new(len / 2).unwrap();
        archive.extend(fronts::shuffled_sphere::<3>(len).iter().zip(0..));
        (name, archive)
    });
    compare("`covering_radius` with half as members, per point", archives, 9, |archive| {
        time_each(archive.len() + archive.remembered_len(), || archive.covering_radius())
    });
}

pub fn k_center() {
    let sphere = fronts::shuffled_sphere::<3>(100_000);
    let small = Front::new(&sphere[..10_000]).unwrap();
    let large = Front::new(&sphere).unwrap();
    let time_per_point = |&mut (k, front): &mut (usize, &Front)| {
        time_each(front.len(), || KCenter::discrete(k).solve(front).unwrap())
    };
    let cases = [("K = 1,000", (1_000, &small)), ("10,000", (10_000, &large))];
    compare("`KCenter` on 10 K points, per point", cases, 3, time_per_point);
    let cases = [("K = 1,000", (1_000, &large)), ("10,000", (10_000, &large))];
    compare("`KCenter` on 100,000 points, per point", cases, 3, time_per_point);

    let problem = KCenter::discrete(100);
    let plain =
        || elapsed(|| farthest_first::select(sphere.as_flattened(), black_box(3), &[], 100));
    let ours = || elapsed(|| problem.solve(&large).unwrap());
    let cases: [(_, &dyn Fn() -> _); 2] = [("farthest-first", &plain), ("`KCenter`", &ours)];
    compare("100 centers of 100,000 points", cases, 5, |measure| measure());

    let solve = || elapsed(|| problem.solve(&small).unwrap());
    let curve = || elapsed(|| problem.radius_curve(&small).unwrap());
    let cases: [(_, &dyn Fn() -> _); 2] = [("`solve`", &solve), ("`radius_curve`", &curve)];
    compare("K = 100 on 10,000 points", cases, 3, |measure| measure());
}

pub fn indicators() {
    let sphere = fronts::shuffled_sphere::<3>(100_000);
    let sets = [("10,000 points", &sphere[..10_000]), ("100,000", &sphere[..])];
    compare("Hypervolume, per point", sets, 5, |&mut points| {
        let senses = [Sense::Minimize; 3];
        time_each(points.len(), || nd::indicators::hypervolume(points, [1.1; 3], senses).unwrap())
    });
    compare("Non-dominated sort of 20 nested spheres, per point", sets, 5, |&mut points| {
        let radii = (10..30).cycle().map(f64::from);
        let nested = points.iter().zip(radii).map(|(point, radius)| point.map(|x| x * radius));
        time_each(points.len(), || Survival::new().non_dominated_ranks(nested).unwrap())
    });
}
