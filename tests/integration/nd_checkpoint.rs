//! Saving, loading and resuming with any number of objectives.

#![cfg(feature = "serde")]

use pareto_archive::nd::ParetoArchive;
use pareto_archive::{MemoryLimit, Scaling, Sense, Verdict};
use rand::RngExt;
use serde_json::{Value, json};

use crate::common::many::*;
use crate::common::*;

type Archive = ParetoArchive<usize>;

/// Written by the release that brought version 2. Never regenerate these.
const JSON: &str = include_str!("../fixtures/checkpoint-v2-three.json");
const POSTCARD: &[u8] = include_bytes!("../fixtures/checkpoint-v2-three.postcard");

/// Likewise, for version 3.
const V3_JSON: &str = include_str!("../fixtures/checkpoint-v3-three.json");
const V3_POSTCARD: &[u8] = include_bytes!("../fixtures/checkpoint-v3-three.postcard");

/// Likewise, for version 4.
const V4_JSON: &str = include_str!("../fixtures/checkpoint-v4-three.json");
const V4_POSTCARD: &[u8] = include_bytes!("../fixtures/checkpoint-v4-three.postcard");

fn bytes(archive: &Archive) -> Vec<u8> {
    postcard::to_stdvec(archive).unwrap()
}

/// The time of an eviction grows with the tracked points, which only a checkpoint shows.
#[test]
fn sorted_offers_are_not_all_tracked_and_resume_alike() {
    let offers: Vec<Row> =
        (0..12_000).map(|i| f64::from(i) / 12_000.0).map(|x| vec![x, 1.0 - x, x * x]).collect();
    for (capacity, batch_len) in [(1, 1), (10, 1), (10, 15)] {
        let mut unbroken = Archive::new(capacity).unwrap();
        let mut resumed = unbroken.clone();
        for part in offers.chunks(4000) {
            resumed = postcard::from_bytes(&bytes(&resumed)).unwrap();
            for archive in [&mut unbroken, &mut resumed] {
                for batch in part.chunks(batch_len) {
                    match batch {
                        [offer] => drop(archive.insert(offer, 0)),
                        _ => drop(archive.insert_batch(batch.iter().zip(0..))),
                    }
                }
            }
        }
        assert_eq!(bytes(&unbroken), bytes(&resumed));
        let checkpoint = serde_json::to_value(&unbroken).unwrap();
        let untracked = checkpoint["state"]["uncounted"].as_array().unwrap().len();
        assert!(unbroken.remembered_len() - untracked < 3000, "{capacity} {batch_len}");
    }
}

/// A loaded archive has a new tree and no coverage, so this also shows that no result rests on
/// them.
#[test]
fn a_resumed_run_is_identical_to_an_unbroken_one() {
    for seed in 0..24 {
        let rng = &mut rng(seed);
        let width = pick(rng, &[3, 3, 4, 5]);
        let stream = if seed % 2 == 0 {
            converging_rows(rng, 3500, width)
        } else {
            grid_rows(rng, 3500, width, 70, 1)
        };
        let builder =
            Archive::builder().capacity(pick(rng, &[1, 2, 9, 30])).metric(pick(rng, &METRICS));
        let builder = builder
            .scaling(pick(rng, &SCALINGS[..3]))
            .thinning(pick(rng, &THINNINGS))
            .keep_extremes(rng.random());
        let builder =
            builder.memory_limit(pick(rng, &[MemoryLimit::Auto, MemoryLimit::Points(1400)]));
        let mut unbroken = builder.clone().build().unwrap();
        let mut resumed = postcard::from_bytes(&bytes(&unbroken)).unwrap();
        for offers in stream.chunks(25) {
            let (action, capacity) = (rng.random_range(0..40), rng.random_range(1..30));
            let [a, b] = [&mut unbroken, &mut resumed].map(|archive| {
                let mut offers = offers.iter().zip(0..);
                match action {
                    0 => drop(archive.set_capacity(capacity)),
                    1 => drop(archive.retain(|member| member.item() % 3 != 0)),
                    2 => {
                        let mut island = builder.clone().build().unwrap();
                        island.extend(offers.by_ref().take(15));
                        archive.pool(island).unwrap();
                    }
                    3..10 => drop(archive.insert_batch(offers.by_ref().take(20))),
                    _ => {}
                }
                offers.map(|(row, item)| archive.insert(row, item).unwrap()).collect::<Vec<_>>()
            });
            assert_eq!(a, b);
            if rng.random_ratio(1, 6) {
                resumed = postcard::from_bytes(&bytes(&resumed)).unwrap();
            }
        }
        assert_eq!(bytes(&resumed), bytes(&unbroken));
    }
}

#[test]
fn on_a_long_run_each_eviction_is_optimal_over_the_points_that_count() {
    let stream = grid_rows(&mut rng(1), 2600, 3, 4000, 0);
    let mut archive = Archive::builder().capacity(6).scaling(Scaling::None).build().unwrap();
    archive.extend(stream[..2500].iter().zip(0..));
    // A new corner of the front unsettles the members.
    let newcomers = stream[2500..].iter().map(|row| vec![row[0] - 3000.0, row[1] + 3000.0, row[2]]);
    let mut swaps = 0;
    for row in newcomers {
        let state = json!(archive)["state"].take();
        let uncounted: Vec<usize> = serde_json::from_value(state["uncounted"].clone()).unwrap();
        assert!(uncounted.len() > 1000);
        let remembered: Vec<Vec<String>> =
            serde_json::from_value(state["remembered"].clone()).unwrap();
        let counted =
            remembered.iter().enumerate().filter(|(at, _)| uncounted.binary_search(at).is_err());
        let centers = [rows(&archive), vec![row.clone()]].concat();
        let points: Vec<Row> = counted
            .map(|(_, row)| row.iter().map(|v| v.parse().unwrap()).collect())
            .chain(centers.clone())
            .collect();
        let evicted = &centers
            [Distance { discount: 0.5, ..Distance::plain(3) }.evicted(&centers, &points, 6)];
        swaps += usize::from(archive.insert(row, 0).unwrap().is_kept());
        assert!(!rows(&archive).contains(evicted));
    }
    assert!(swaps > 5);
}

#[test]
fn version_2_files_open_whole() {
    let stored: Value = serde_json::from_str(JSON).unwrap();
    for mut archive in
        [serde_json::from_str::<Archive>(JSON).unwrap(), postcard::from_bytes(POSTCARD).unwrap()]
    {
        assert_keeps_every_field(&json!(archive), &stored);
        assert_eq!(archive.senses(), [Sense::Minimize, Sense::Maximize, Sense::Minimize]);
        assert_eq!((archive.len(), archive.remembered_len(), archive.capacity()), (3, 2, Some(3)));
        assert_eq!(archive.insert([0.31, 3.0, 3.0], 9).unwrap().verdict(), Verdict::Dominated);
    }
}

#[test]
fn version_3_files_open_whole() {
    let stored: Value = serde_json::from_str(V3_JSON).unwrap();
    let archives: [Archive; 2] =
        [serde_json::from_str(V3_JSON).unwrap(), postcard::from_bytes(V3_POSTCARD).unwrap()];
    for archive in archives {
        assert_keeps_every_field(&json!(archive), &stored);
        assert_eq!(archive.reference_point(), Some(vec![1.0, -0.5, 10.0]));
    }
}

#[test]
fn version_4_is_what_is_written_and_opens_whole() {
    let stored: Value = serde_json::from_str(V4_JSON).unwrap();
    let archives: [Archive; 2] =
        [serde_json::from_str(V4_JSON).unwrap(), postcard::from_bytes(V4_POSTCARD).unwrap()];
    for archive in archives {
        assert_eq!(json!(archive), stored);
        assert_eq!(bytes(&archive), V4_POSTCARD);
        assert_eq!(archive.max_trade_off(), Some(2.5));
    }
    for (pointer, value, cause) in [
        ("/format_version", json!(3), "unknown field `max_trade_off` in format version 3"),
        ("/state/max_trade_off", json!("0.5"), "the bound on trade-offs is 0.5"),
        ("/state/max_trade_off", json!("inf"), "checksum"),
        ("/state/max_trade_off", json!(null), "checksum"),
        ("/state/thinning", json!("hypervolume"), "applies only to thinning by coverage"),
    ] {
        let mut checkpoint = stored.clone();
        *checkpoint.pointer_mut(pointer).unwrap() = value;
        let error = serde_json::from_value::<Archive>(checkpoint).unwrap_err().to_string();
        assert!(error.contains(cause), "{pointer}: {error}");
    }
}

#[test]
fn any_changed_byte_of_an_empty_archive_is_refused() {
    let bounded = Archive::builder().capacity(5).scaling(Scaling::Range).keep_extremes(false);
    for archive in [Archive::unbounded(), Archive::new(3).unwrap(), bounded.build().unwrap()] {
        let intact = bytes(&archive);
        for at in 0..intact.len() {
            for byte in (0..=u8::MAX).filter(|&byte| byte != intact[at]) {
                let mut damaged = intact.clone();
                damaged[at] = byte;
                // Postcard can spell one number in several ways.
                let loaded = postcard::from_bytes::<Archive>(&damaged).ok();
                assert!(loaded.is_none_or(|loaded| bytes(&loaded) == intact), "{at}: {byte}");
            }
        }
    }
}

#[test]
fn a_corner_at_zero_is_saved_alike_after_a_resume() {
    for seed in 0..40 {
        let rng = &mut rng(seed);
        let senses = random_senses(rng, 3);
        let builder = Archive::builder().capacity(3).senses(&senses);
        let mut unbroken = builder.scaling(pick(rng, &SCALINGS[..3])).build().unwrap();
        let mut resumed = unbroken.clone();
        for step in 0..150 {
            // The growing size keeps renewing the scale.
            let mut row = grid_row(rng, 3, 6, 0);
            row[0] *= f64::from(1 + step / 10);
            for value in row.iter_mut().filter(|value| **value == 0.0) {
                *value = pick(rng, &[0.0, -0.0]);
            }
            unbroken.insert(flip_row(&row, &senses), 0).unwrap();
            resumed.insert(flip_row(&row, &senses), 0).unwrap();
            assert_eq!(bytes(&resumed), bytes(&unbroken));
            resumed = postcard::from_bytes(&bytes(&resumed)).unwrap();
        }
    }
}

#[test]
fn either_type_reads_two_objectives() {
    let first_release = include_str!("../fixtures/checkpoint-v1.json");
    let any: Archive = serde_json::from_str(first_release).unwrap();
    let two: pareto_archive::ParetoArchive<usize> = serde_json::from_value(json!(any)).unwrap();
    assert_eq!((json!(two), any.len()), (json!(any), 3));
    let error = serde_json::from_str::<pareto_archive::ParetoArchive<usize>>(JSON).unwrap_err();
    assert!(error.to_string().contains("it has 3 objectives, and this type takes 2"));
}

#[test]
fn each_inconsistency_is_named() {
    for (pointer, value, cause) in [
        ("/senses", json!([]), "3 fixed scales for 0"),
        ("/members/1/objectives", json!(["9", "0", "9"]), "`members`, position 1"),
        ("/members/1/objectives", json!(["0", "9", "0"]), "`members`, position 1"),
        ("/remembered/1", json!(["9", "0", "9"]), "one dominates the other"),
        ("/remembered/1", json!(["0.3", "3.1", "3"]), "`remembered`, position 1"),
        ("/scaled_to/0/0", json!("99"), "`scaled_to` are out of order"),
        ("/uncounted", json!([2]), "rising positions"),
        ("/uncounted", json!([1, 0]), "rising positions"),
        ("/uncounted", json!([1]), "checksum"),
    ] {
        let mut checkpoint: Value = serde_json::from_str(JSON).unwrap();
        *checkpoint["state"].pointer_mut(pointer).unwrap() = value;
        let error = serde_json::from_value::<Archive>(checkpoint).unwrap_err().to_string();
        assert!(error.contains(cause), "{pointer}: {error}");
    }
    for at in 0..POSTCARD.len() {
        for bit in 0..8 {
            let mut damaged = POSTCARD.to_vec();
            damaged[at] ^= 1 << bit;
            let original: Archive = postcard::from_bytes(POSTCARD).unwrap();
            assert!(postcard::from_bytes::<Archive>(&damaged).ok().is_none_or(|loaded| rows(
                &loaded
            ) == rows(
                &original
            )));
        }
    }
}
