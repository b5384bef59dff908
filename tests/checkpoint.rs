//! Saving, loading and resuming.

#![cfg(feature = "serde")]

mod support;

use pareto_archive::{Evaluation, MemoryLimit, Metric, ParetoArchive, Scaling, Sense, Verdict};
use rand::RngExt;
use serde_json::{Value, json};
use support::*;

type Archive = ParetoArchive<u32>;

/// Written by the first release. Never regenerate these: they stand for users' stored files.
const V1_JSON: &str = include_str!("fixtures/checkpoint-v1.json");
const V1_POSTCARD: &[u8] = include_bytes!("fixtures/checkpoint-v1.postcard");

fn to_json(archive: &Archive) -> String {
    serde_json::to_string(archive).unwrap()
}

#[test]
fn a_resumed_run_is_identical_to_an_unbroken_one() {
    let round_trips: [fn(&Archive) -> Archive; 3] = [
        |archive| serde_json::from_str(&to_json(archive)).unwrap(),
        |archive| serde_json::from_value(serde_json::to_value(archive).unwrap()).unwrap(),
        |archive| postcard::from_bytes(&postcard::to_stdvec(archive).unwrap()).unwrap(),
    ];
    for seed in 0..60 {
        let rng = &mut rng(seed);
        let senses = pick(rng, &SENSES);
        let mut unbroken: Archive = ParetoArchive::builder()
            .capacity(pick(rng, &[1, 2, 9, 40, usize::MAX]))
            .senses(senses)
            .metric(pick(rng, &METRICS))
            .scaling(pick(
                rng,
                &[Scaling::Range, Scaling::Range, Scaling::None, Scaling::Fixed([0.1, 0.7])],
            ))
            .keep_extremes(rng.random())
            .memory_limit(pick(
                rng,
                &[MemoryLimit::Auto, MemoryLimit::Points(60), MemoryLimit::Unlimited],
            ))
            .build()
            .unwrap();
        let mut resumed = unbroken.clone();
        for (point, item) in converging_stream(seed, 2000).into_iter().zip(0..) {
            if item == 0 || rng.random_ratio(1, 60) {
                resumed = pick(rng, &round_trips)(&resumed);
            }
            let violation = [f64::INFINITY, 0.1, 0.0][(item as usize / 100).min(2)];
            let evaluation = Evaluation::constrained(flip(point, senses), violation);
            assert_eq!(resumed.insert(evaluation, item), unbroken.insert(evaluation, item));
        }
        assert_eq!(to_json(&resumed), to_json(&unbroken));
    }
}

#[test]
fn every_float_comes_back_bit_for_bit() {
    let mut rng = rng(1);
    let random = (0..2000).map(|_| f64::from_bits(rng.random())).filter(|value| value.is_finite());
    for value in random.chain([-0.0, 5e-324, f64::MAX]) {
        let mut archive = Archive::unbounded();
        archive.insert([value, -value], 0).unwrap();
        let loaded: Archive = serde_json::from_str(&to_json(&archive)).unwrap();
        assert_eq!(objectives(&loaded)[0].map(f64::to_bits), [value, -value].map(f64::to_bits));
    }
}

#[test]
fn version_1_files_open_whole() {
    let from_json: Archive = serde_json::from_str(V1_JSON).unwrap();
    for mut archive in [from_json, postcard::from_bytes(V1_POSTCARD).unwrap()] {
        let members: Vec<_> = archive.iter().map(|m| (m.objectives(), *m.item())).collect();
        assert_eq!(members, [([0.1, 10.0], 0), ([0.30000000000000004, 60.0], 3), ([0.9, 90.0], 1)]);
        assert_eq!(
            (archive.capacity(), archive.senses()),
            (Some(3), [Sense::Minimize, Sense::Maximize])
        );
        assert_eq!((archive.violation(), archive.offers_since_advance()), (Some(0.0), 1));
        assert_close(archive.covering_radius(), 0.25);
        assert_eq!(archive.insert([0.16, 19.0], 9).unwrap().verdict(), Verdict::Dominated);
    }
}

#[test]
fn version_1_is_still_what_is_written() {
    let mut archive = Archive::builder()
        .capacity(3)
        .senses([Sense::Minimize, Sense::Maximize])
        .metric(Metric::Manhattan)
        .memory_limit(MemoryLimit::Points(50))
        .build()
        .unwrap();
    let offers =
        [[0.1, 10.0], [0.9, 90.0], [0.15, 20.0], [0.1 + 0.2, 60.0], [0.8, 80.0], [1.0, 0.0]];
    archive.extend(offers.into_iter().zip(0..));
    assert_eq!(
        serde_json::to_value(&archive).unwrap(),
        serde_json::from_str::<Value>(V1_JSON).unwrap()
    );
    assert_eq!(postcard::to_stdvec(&archive).unwrap(), V1_POSTCARD);
}

#[test]
fn each_inconsistency_is_named() {
    let many: Vec<_> = (0..60).map(|i| [format!("0.4{i:02}"), format!("61.{i:02}")]).collect();
    for (pointer, value, cause) in [
        ("/format_version", json!(2), "format version 2, newer than"),
        ("/format_version", json!(0), "no format version 0"),
        ("/state/capacity", json!(0), "the capacity is 0"),
        ("/state/capacity", json!(2), "more members than the capacity"),
        ("/state/capacity", json!(u64::MAX), "checksum"),
        ("/state/scaling", json!({"fixed": ["1.0", "0.0"]}), "scale of the second objective"),
        ("/state/metric", json!("cosine"), "unknown variant"),
        ("/state/violation", json!("NaN"), "violation is negative or NaN"),
        (
            "/state/members/1/objectives/0",
            json!("inf"),
            "`members`, the first objective at position 1",
        ),
        ("/state/members/1/objectives/0", json!("0.05"), "`members`, position 1 is out of order"),
        ("/state/members/1/objectives/0", json!("0.3"), "checksum"),
        ("/state/members/1/objectives/0", json!("three"), "expected a decimal number"),
        ("/state/remembered/0/1", json!("70"), "one dominates the other"),
        ("/state/remembered/0/1", json!("5"), "one dominates the other"),
        ("/state/remembered/0", json!(["0.1", "10.0"]), "are equal"),
        ("/state/remembered", json!(many), "more remembered points than the memory limit"),
        ("/state/scaled_to/0/0", json!("5"), "`scaled_to`"),
    ] {
        let mut checkpoint: Value = serde_json::from_str(V1_JSON).unwrap();
        *checkpoint.pointer_mut(pointer).unwrap() = value;
        let error = serde_json::from_value::<Archive>(checkpoint).unwrap_err().to_string();
        assert!(error.contains(cause), "{pointer}: {error}");
    }
    let newer = r#"{"format_version": 7, "state": "laid out some other way"}"#;
    assert!(serde_json::from_str::<Archive>(newer).unwrap_err().to_string().contains("newer"));
}

#[test]
fn damage_is_an_error_unless_it_touches_only_an_item_or_the_spelling() {
    let original: Archive = serde_json::from_str(V1_JSON).unwrap();
    let state = |archive: &Archive| {
        let mut value = serde_json::to_value(archive).unwrap();
        value["state"]["members"] = json!(objectives(archive));
        value
    };
    type Load = fn(&[u8]) -> Option<Archive>;
    let formats: [(&[u8], Load); 2] = [
        (V1_JSON.trim().as_bytes(), |bytes| serde_json::from_slice(bytes).ok()),
        (V1_POSTCARD, |bytes| postcard::from_bytes(bytes).ok()),
    ];
    for (bytes, load) in formats {
        for at in 0..bytes.len() {
            assert!(load(&bytes[..at]).is_none());
            let flips = (0..8).map(|bit| vec![bytes[at] ^ 1 << bit]);
            // In postcard, the last patch is a length near 2⁶³.
            for patch in flips.chain([[&[0xff; 8][..], &[0x7f]].concat()]) {
                let damaged = [&bytes[..at], &patch, &bytes[at + 1..]].concat();
                let mut loaded = None;
                assert!(
                    allocation_counter::measure(|| loaded = load(&damaged)).bytes_max < 3_000_000
                );
                assert!(loaded.is_none_or(|loaded| state(&loaded) == state(&original)));
            }
        }
    }
}
