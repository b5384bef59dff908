//! A set of point ids, as one bit for each.

use crate::index::PointId;
use crate::index::simd::set_bits;

const WORD_BITS: usize = u64::BITS as usize;

/// Most evictions change the set, so a change takes constant time and seldom allocates.
#[derive(Clone, Debug, Default)]
pub(super) struct IdSet {
    words: Vec<u64>,
    len: usize,
}

impl IdSet {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Adds the id or takes it out.
    pub(super) fn set(&mut self, id: PointId, is_included: bool) {
        let word = id / WORD_BITS;
        let bit = 1 << (id % WORD_BITS);
        let was_included = self.words.get(word).is_some_and(|bits| bits & bit != 0);
        if was_included == is_included {
            return;
        }
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        self.words[word] ^= bit;
        self.len = if is_included { self.len + 1 } else { self.len - 1 };
    }

    /// The ids, rising.
    pub(super) fn iter(&self) -> impl Iterator<Item = PointId> {
        let ids = |(word, &bits)| set_bits(bits).map(move |bit| word * WORD_BITS + bit);
        self.words.iter().enumerate().flat_map(ids)
    }
}
