//! A tournament tree: the least of many keys, each of which may change.

/// Node 1 is the root, the children of node `i` are `2i` and `2i + 1`, and the second half of the
/// nodes are the places.
#[derive(Clone)]
pub(super) struct Tournament<K> {
    nodes: Vec<K>,
    /// Stands in every place that has no key, and is greater than any.
    vacant: K,
    /// The place of the least key.
    winner: usize,
}

impl<K: Copy + Ord> Tournament<K> {
    pub(super) fn new(vacant: K) -> Self {
        Self { nodes: Vec::new(), vacant, winner: 0 }
    }

    pub(super) fn places(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Starts over with this many vacant places.
    pub(super) fn reset(&mut self, places: usize) {
        self.nodes.clear();
        self.nodes.resize(2 * places, self.vacant);
    }

    #[inline]
    pub(super) fn least(&self) -> K {
        self.nodes[1]
    }

    #[inline]
    pub(super) fn least_and_place(&self) -> (K, usize) {
        (self.least(), self.winner)
    }

    /// O(log places), and O(1) when the key is far from the least.
    #[inline]
    pub(super) fn set(&mut self, place: usize, key: K) {
        let (places, mut winner) = (self.places(), key);
        let mut node = places + place;
        while std::mem::replace(&mut self.nodes[node], winner) != winner {
            if node == 1 {
                while node < places {
                    node = 2 * node + usize::from(self.nodes[2 * node] != winner);
                }
                self.winner = node - places;
                return;
            }
            winner = winner.min(self.nodes[node ^ 1]);
            node /= 2;
        }
    }
}
