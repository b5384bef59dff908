//! A tournament tree: the least of many keys, each of which may change.

/// Stands in every place that has no key.
pub(super) const VACANT: u128 = u128::MAX;

/// Node 1 is the root, the children of node `i` are `2i` and `2i + 1`, and the second half of the
/// nodes are the places.
#[derive(Clone)]
pub(super) struct Tournament {
    nodes: Vec<u128>,
}

impl Tournament {
    pub(super) fn new() -> Self {
        Self { nodes: Vec::new() }
    }

    /// Starts over with these keys, in places below `places`. O(places).
    pub(super) fn refill(&mut self, places: usize, keys: impl Iterator<Item = (usize, u128)>) {
        self.nodes.clear();
        self.nodes.resize(2 * places, VACANT);
        keys.for_each(|(place, key)| self.nodes[places + place] = key);
        for node in (1..places).rev() {
            self.nodes[node] = self.nodes[2 * node].min(self.nodes[2 * node + 1]);
        }
    }

    #[inline]
    pub(super) fn least(&self) -> u128 {
        self.nodes[1]
    }

    /// O(log places), and O(1) when the key is far from the least.
    #[inline]
    pub(super) fn set(&mut self, place: usize, key: u128) {
        let mut node = self.nodes.len() / 2 + place;
        let mut winner = key;
        while std::mem::replace(&mut self.nodes[node], winner) != winner && node > 1 {
            winner = winner.min(self.nodes[node ^ 1]);
            node /= 2;
        }
    }
}
