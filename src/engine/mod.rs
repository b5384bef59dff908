//! What an archive and its engine agree on. An engine knows points and slots, never items.

mod settings;

pub use settings::MemoryLimit;
pub(crate) use settings::Settings;

/// Where the public type keeps a member's item.
pub(crate) type Slot = usize;

/// What became of a valid offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It is now a member.
    Kept,
    /// A member or a remembered point dominates it, or has less violation.
    Dominated,
    /// A member has the same objectives and violation. The member stays.
    Duplicate,
    /// It is on the front, but the archive is full and covers the front as well without it. Its
    /// objectives are remembered.
    Thinned,
}

/// Stores `value` in a spare slot of `arena`, or a new one, and returns the slot.
pub(crate) fn place<V>(arena: &mut Vec<V>, spare: &mut Vec<usize>, value: V) -> usize {
    match spare.pop() {
        Some(slot) => {
            arena[slot] = value;
            slot
        }
        None => {
            arena.push(value);
            arena.len() - 1
        }
    }
}
