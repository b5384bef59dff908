//! The two archives that anyone would write first. Each entry is a point and its position.

pub type Entry = ([f64; 2], usize);

/// Inserts into a sorted front unless it dominates or equals the point, and says whether it did.
pub fn insert_sorted(front: &mut Vec<Entry>, entry: Entry) -> bool {
    let [x, y] = entry.0;
    let after = front.partition_point(|(point, _)| point[0] <= x);
    let before = after.checked_sub(1).map(|index| front[index].0);
    if before.is_some_and(|before| before[1] <= y) {
        return false;
    }
    let start = after - usize::from(before.is_some_and(|before| before[0] == x));
    match front[start..].iter().take_while(|(point, _)| point[1] >= y).count() {
        0 => front.insert(start, entry),
        dominated => {
            front[start] = entry;
            front.drain(start + 1..start + dominated);
        }
    }
    true
}

/// Removes the entry with the least crowding distance, never an extreme. There are at least three.
pub fn evict_most_crowded(front: &mut Vec<Entry>) {
    let (first, last) = (front[0].0, front[front.len() - 1].0);
    let weights = [1.0 / (last[0] - first[0]), 1.0 / (first[1] - last[1])];
    let mut least = (1, f64::INFINITY);
    for (index, trio) in (1..).zip(front.windows(3)) {
        let (left, right) = (trio[0].0, trio[2].0);
        let crowding = (right[0] - left[0]) * weights[0] + (left[1] - right[1]) * weights[1];
        if crowding < least.1 {
            least = (index, crowding);
        }
    }
    front.remove(least.0);
}
