//! What the names in a header say about their columns.

use std::collections::BTreeMap;

/// What a column's name says of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Objective,
    /// An index that a program added, which is never an objective.
    Index,
    /// A counter, a variable or a constraint, which is an objective only if nothing else is.
    Auxiliary,
    Unknown,
}

/// With a number after them, these name objectives.
const OBJECTIVE_STEMS: &str = "f o obj objs objective objectives value values fit fitness popobj";
/// With a number after them, these name variables or constraints.
const AUXILIARY_STEMS: &str =
    "x v var vars variable dv dec decs popdec param gene g h con cons constr constraint popcon";
const COUNTERS: &str = "id idx no nr num number row rowid trial run seed rank gen generation iter \
    iteration step epoch eval evaluation individual ind solution sol";
/// A name that ends in one of these words is a counter, as `run_id` is.
const COUNTER_ENDINGS: &str = "id idx index no nr number";
/// Words that describe a file, and seldom name a column.
const TITLE_WORDS: &str = "pareto front fronts approximation approximate approximated nondominated \
    non-dominated dominated optimal reference final results solutions points population archive \
    objectives output data dataset generated created written saved found problem instance \
    the of for by from with and on in to this is are my our";

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// A name in lowercase, split before the number at its end: `F[0]` is `f` and 0.
struct SplitName {
    stem: String,
    number: Option<u64>,
}

impl SplitName {
    fn new(name: &str) -> Self {
        let name = name.to_lowercase();
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || " _.:-#()[]".contains(c));
        let digits: String = name[stem.len()..].chars().filter(char::is_ascii_digit).collect();
        Self { stem: stem.into(), number: digits.parse().ok() }
    }
}

/// The role of the column called `name`, in a header of these `names`.
pub fn role(name: &str, names: &[String]) -> Role {
    let SplitName { stem, number } = SplitName::new(name);
    let is_numbered = number.is_some();
    let words: Vec<&str> = stem.split([' ', '_', '.', '-']).collect();
    let has_y = || names.iter().any(|other| other.eq_ignore_ascii_case("y"));
    match words[..] {
        // R's readr calls a column without a name `...1`.
        [""] if !is_numbered || name.starts_with("...") => Role::Index,
        ["unnamed" | "index" | "level"] if is_numbered || stem == "index" => Role::Index,
        [word] if is_numbered && is_among(word, OBJECTIVE_STEMS) => Role::Objective,
        ["values" | "obj" | "objective", _, ..] => Role::Objective,
        [word] if is_numbered && is_among(word, AUXILIARY_STEMS) => Role::Auxiliary,
        ["params" | "param" | "var" | "constraint", _, ..] => Role::Auxiliary,
        ["user" | "system", "attrs", ..] | ["cv"] => Role::Auxiliary,
        // Beside `y`, an `x` is an axis of a plot, and otherwise it is a variable.
        ["x"] if !has_y() => Role::Auxiliary,
        [word] if is_among(word, COUNTERS) => Role::Auxiliary,
        [_, .., last] if is_among(last, COUNTER_ENDINGS) => Role::Auxiliary,
        _ => Role::Unknown,
    }
}

/// The groups of `columns` whose names share a stem and count up from 0 or 1, such as `y1, y2, y3`.
pub fn numbered_series(columns: &[usize], names: &[String]) -> Vec<Vec<usize>> {
    let mut by_stem: BTreeMap<String, Vec<(u64, usize)>> = BTreeMap::new();
    for &column in columns {
        if let SplitName { stem, number: Some(number) } = SplitName::new(&names[column]) {
            by_stem.entry(stem).or_default().push((number, column));
        }
    }
    let mut all_series = Vec::new();
    for group in by_stem.into_values() {
        let mut numbers: Vec<u64> = group.iter().map(|&(number, _)| number).collect();
        numbers.sort_unstable();
        let is_consecutive = numbers.windows(2).all(|pair| pair[1] - pair[0] == 1);
        if numbers.len() >= 2 && numbers[0] <= 1 && is_consecutive {
            all_series.push(group.into_iter().map(|(_, column)| column).collect());
        }
    }
    all_series
}

/// Whether words that spaces separate are a phrase about the file, rather than names of columns.
///
/// A comment is more often a phrase than a plain line is, so it takes less evidence.
pub fn is_phrase(words: &[String], is_comment: bool) -> bool {
    let positions: Vec<usize> = (0..words.len()).collect();
    let objectives = words.iter().filter(|word| role(word, words) == Role::Objective).count();
    if objectives >= 2 || !numbered_series(&positions, words).is_empty() {
        return false;
    }
    let is_title_word = |word: &&String| {
        let bare = word.trim_matches(|c: char| c.is_ascii_punctuation());
        is_among(&bare.to_lowercase(), TITLE_WORDS)
    };
    let title_words = words.iter().filter(is_title_word).count();
    if !is_comment {
        return 2 * title_words > words.len();
    }
    let has_assignment = words.iter().any(|word| word.contains('=') || word.ends_with(':'));
    title_words > 0 || has_assignment || is_in_sentence_case(words)
}

/// Whether three or more words are written like `Second knapsack attempt`.
fn is_in_sentence_case(words: &[String]) -> bool {
    let [first, rest @ ..] = words else { return false };
    let is_lowercase = |word: &String| word.chars().all(char::is_lowercase);
    rest.len() >= 2 && first.starts_with(char::is_uppercase) && rest.iter().all(is_lowercase)
}
