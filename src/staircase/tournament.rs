//! A tournament tree: the least of many keys, each of which may change.
//!
//! It is wide, so that a change seldom touches a winner and mostly ends after one comparison.

use std::hint::select_unpredictable;

const WAYS: usize = 8;

#[derive(Clone)]
pub(super) struct Tournament<K> {
    /// The places come first. Then, round by round, the least key and its place in each group.
    nodes: Vec<(K, usize)>,
    places: usize,
    /// Stands in every place that has no key, and is greater than any.
    vacant: K,
}

impl<K: Copy + Ord> Tournament<K> {
    pub(super) fn new(vacant: K) -> Self {
        Self { nodes: Vec::new(), places: 0, vacant }
    }

    pub(super) fn places(&self) -> usize {
        self.places
    }

    /// Starts over with this many vacant places, a power of two.
    pub(super) fn reset(&mut self, places: usize) {
        let rounds =
            std::iter::successors(Some(places), |&size| (size > 1).then(|| size.div_ceil(WAYS)));
        self.places = places;
        self.nodes.clear();
        self.nodes.resize(rounds.sum(), (self.vacant, usize::MAX));
    }

    /// The least key and its place.
    #[inline(always)]
    pub(super) fn least(&self) -> (K, usize) {
        self.nodes[self.nodes.len() - 1]
    }

    /// O(log places), and O(1) when the key is far from the least.
    #[inline(always)]
    pub(super) fn set(&mut self, place: usize, key: K) {
        self.nodes[place] = (key, place);
        let (least, holder) = self.nodes[self.places + place / WAYS];
        if (key < least) | (holder == place) {
            self.replay(place, key);
        }
    }

    #[inline(never)]
    fn replay(&mut self, place: usize, key: K) {
        let (mut start, mut size, mut group) = (0, self.places, place / WAYS);
        while size > 1 {
            let (least, holder) = self.nodes[start + size + group];
            self.nodes[start + size + group] = if key < least {
                (key, place)
            } else if holder == place {
                let entrants = self.nodes[start + group * WAYS..][..WAYS.min(size)].iter().copied();
                entrants.fold((self.vacant, usize::MAX), |best, next| {
                    select_unpredictable(next.0 < best.0, next, best)
                })
            } else {
                return;
            };
            (start, size, group) = (start + size, size.div_ceil(WAYS), group / WAYS);
        }
    }
}
