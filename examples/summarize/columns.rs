//! Which columns hold the objectives.

use crate::layout::Layout;
use crate::rows::Row;

/// What a column's name says of it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Objective,
    /// An index that a program added, which is never an objective.
    Index,
    /// A counter, a variable or a constraint, which is an objective only if nothing else is.
    Other,
    Unknown,
}

fn role(layout: &Layout, column: usize) -> Role {
    let name = layout.title(column).to_lowercase();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || " _.:-#()[]".contains(c));
    let is_numbered = name[stem.len()..].contains(|c: char| c.is_ascii_digit());
    let words: Vec<&str> = stem.split([' ', '_', '.', '-']).collect();
    let is_among = |word: &str, list: &str| list.split(' ').any(|known| known == word);
    let has_y = || (0..layout.width).any(|other| layout.title(other).eq_ignore_ascii_case("y"));
    const COUNTERS: &str = "id idx no nr num number row rowid trial run seed rank gen generation iter \
        iteration step epoch eval evaluation individual ind solution sol";
    match words[..] {
        _ if layout.header.is_none() => Role::Unknown,
        [""] if !is_numbered || name.starts_with("...") => Role::Index,
        ["unnamed" | "index" | "level"] if is_numbered || stem == "index" => Role::Index,
        [word]
            if is_numbered
                && is_among(word, "f o obj objs objective objectives value values fit fitness") =>
        {
            Role::Objective
        }
        ["values" | "obj" | "objective", _, ..] => Role::Objective,
        [word]
            if is_numbered
                && is_among(
                    word,
                    "x v var vars variable dv param gene g h con constr constraint",
                ) =>
        {
            Role::Other
        }
        ["params" | "param" | "var" | "constraint", _, ..]
        | ["user" | "system", "attrs", ..]
        | ["cv"] => Role::Other,
        ["x"] if !has_y() => Role::Other,
        [word] if is_among(word, COUNTERS) => Role::Other,
        [_, .., last] if is_among(last, "id idx index no nr number") => Role::Other,
        _ => Role::Unknown,
    }
}

/// The columns that the user gave, by name or by number from 1.
pub fn given(layout: &Layout, rows: &[Row], wanted: &[String]) -> Result<Vec<usize>, String> {
    let count = rows.iter().chain(&layout.header).map(|row| row.cells.len()).max().unwrap_or(0);
    let all: Vec<usize> = (0..count).collect();
    // There is no column number 0, so then the numbers are pandas' names.
    let by_number = wanted.iter().all(|name| name != "0");
    let column = |wanted: &String| {
        let matching = |same: fn(&str, &str) -> bool| -> Vec<usize> {
            (0..count).filter(|&i| same(&layout.name(i), wanted)).collect()
        };
        let mut found = matching(|a, b| a == b);
        if found.is_empty() {
            found = matching(|a, b| a.to_lowercase() == b.to_lowercase());
        }
        match (
            &found[..],
            wanted.parse().ok().filter(|number| by_number && (1..=count).contains(number)),
        ) {
            (_, Some(number)) => Ok(number - 1),
            (&[column], _) => Ok(column),
            ([], _) => {
                Err(format!("there is no column {wanted:?}; the file has {}", layout.list(&all)))
            }
            _ => Err(format!("several columns are named {wanted:?}; give a number")),
        }
    };
    let columns: Vec<usize> = wanted.iter().map(column).collect::<Result<_, _>>()?;
    match (1..columns.len()).any(|i| columns[..i].contains(&columns[i])) {
        true => Err("--columns names one column twice".into()),
        false => Ok(columns),
    }
}

/// The columns that the file suggests. `count` is how many the other flags call for.
pub fn suggested(
    layout: &Layout,
    rows: &[Row],
    count: Option<usize>,
    notes: &mut Vec<String>,
) -> Result<Vec<usize>, String> {
    let with_role = |columns: &[usize], wanted: &[Role]| -> Vec<usize> {
        columns.iter().copied().filter(|&column| wanted.contains(&role(layout, column))).collect()
    };
    let all: Vec<usize> =
        (0..layout.header.as_ref().map_or(layout.width, |header| header.cells.len())).collect();
    let named = with_role(&all, &[Role::Objective]);
    let (count, is_named) = (count.unwrap_or(named.len().max(2)), named.len() >= 2);

    let mut chosen = with_role(&layout.numeric, &[Role::Objective, Role::Unknown]);
    let counts_rows = |column| {
        (0..2)
            .any(|start| rows.iter().zip(start..).all(|(row, n)| row.cell(column) == n.to_string()))
    };
    if is_named {
        chosen = named;
    } else if chosen.len() < count {
        chosen = with_role(&layout.numeric, &[Role::Objective, Role::Unknown, Role::Other]);
        chosen.retain(|_| {
            layout.numeric.len() - with_role(&layout.numeric, &[Role::Index]).len() == count
        });
    } else if layout.header.is_some() {
        chosen.drain(
            ..chosen.iter().take(chosen.len() - count).take_while(|&&i| counts_rows(i)).count(),
        );
    }
    let may_take_first = layout.header.is_some() && (count == 2 || !is_named);
    let numbers = layout.list(&layout.numeric);
    if chosen.len() < count || (chosen.len() > count && !may_take_first) {
        let (line, why) =
            (rows[0].line, if layout.header.is_some() { "" } else { ", with no header" });
        return Err(format!(
            "line {line}: the numbers are in {numbers}{why}; choose the objectives with --columns"
        ));
    }
    chosen.truncate(count);

    if chosen != layout.numeric {
        notes
            .push(format!("using {}; --columns can choose any of {numbers}", layout.list(&chosen)));
    }
    for &column in all.iter().filter(|column| !is_named && !layout.numeric.contains(column)) {
        let has_digit = |cell: &&str| cell.contains(|c: char| c.is_ascii_digit());
        let is_text = |cell: &&str| has_digit(cell) && !crate::number::is_number(cell);
        if let Some(cell) = rows.iter().map(|row| row.cell(column)).find(is_text) {
            notes.push(format!("passed over {}, as {cell:?} is not a number", layout.name(column)));
        }
    }
    Ok(chosen)
}
