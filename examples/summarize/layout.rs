//! Where a table starts, and what its columns are called.

use std::collections::HashSet;

use crate::number::{is_failed_number, is_number};
use crate::rows::{Row, Rows, Separator, mode};

pub struct Layout {
    /// The usual number of cells in a row.
    pub width: usize,
    /// The columns that mostly hold numbers.
    pub numeric: Vec<usize>,
    /// With a name, which may be empty, for each column.
    pub header: Option<Row>,
    pub first_row: usize,
}

fn is_whole(cell: &str) -> bool {
    cell.parse::<i64>().is_ok()
}

/// Whether these are 0, 1, 2 and so on.
pub fn counts_up(cells: &[String]) -> bool {
    cells.iter().zip(0..).all(|(cell, number)| *cell == number.to_string())
}

fn holds_value(row: &Row, column: usize) -> bool {
    is_number(row.cell(column)) || is_failed_number(row.cell(column))
}

impl Layout {
    /// `has_header` is the user's word on the first row.
    pub fn find(
        Rows { rows, comments, separator }: &Rows,
        has_header: Option<bool>,
    ) -> Result<Self, String> {
        let rest = &rows[rows.len().min(usize::from(has_header == Some(true)))..];
        let mut typical: Vec<&Row> = rest.iter().filter(|row| row.has_two_numbers()).collect();
        let (width, _) = mode(typical.iter().map(|row| row.cells.len()));
        typical.retain(|row| row.cells.len() == width);
        let mostly_numbers = |&i: &usize| {
            let filled = || typical.iter().filter(|row| !row.cell(i).is_empty());
            2 * filled().filter(|row| holds_value(row, i)).count() >= filled().count().max(1)
        };
        let numeric = (0..width).filter(mostly_numbers).collect();
        let mut layout = Self { width, numeric, header: None, first_row: 0 };
        let Some(first_good) = rows.iter().position(|row| layout.fits(row)) else {
            return Err(match rest.last() {
                None => "there are no rows".into(),
                Some(row) => {
                    format!("no line holds two numbers; line {} has {:?}", row.line, row.cells)
                }
            });
        };

        // R and pandas leave the index out of the header. Its labels are distinct, and no fractions.
        let has_index = || {
            let mut labels = HashSet::new();
            layout.numeric.iter().filter(|&&i| i > 0).count() >= 2
                && typical
                    .iter()
                    .map(|row| row.cell(0))
                    .all(|l| labels.insert(l) && (is_whole(l) || !is_number(l)))
        };
        let aligned = |row: &Row| {
            let mut row = row.clone();
            if row.full_width + 1 == width && has_index() {
                row.cells.insert(0, String::new());
                row.full_width += 1;
            }
            row
        };
        let has_value = |row: &Row| layout.numeric.iter().any(|&i| holds_value(row, i));
        let could_name = |row: &Row| {
            let extra_names = *separator != Separator::Space && row.full_width > width;
            (row.full_width == width || extra_names) && row.cells.len() > 1 && !has_value(row)
        };
        // A faulty row just before the first good one is data too, and must not pass for a title.
        let is_faulty = |row: &Row| {
            let is_prose =
                row.cells.len() != width && !holds_value(row, 0) && *separator == Separator::Space;
            has_value(row) && !is_prose && row.full_width > 1
        };
        let start = rows[..first_good].iter().position(is_faulty).unwrap_or(first_good);
        let header = match has_header {
            Some(given) => given.then_some(0),
            None => match rows[..first_good].iter().rposition(|row| could_name(&aligned(row))) {
                None if is_numbered_header(
                    &aligned(&rows[start]),
                    &rows[start + 1..],
                    *separator,
                )? =>
                {
                    Some(start)
                }
                named => named,
            },
        };
        let first_row = header.map_or(start, |header| header + 1);
        // NumPy writes its header as a comment.
        let commented =
            comments.iter().find(|row| row.line + 1 == rows[first_row].line && could_name(row));
        layout.header = header.map(|i| aligned(&rows[i])).or(commented.cloned());
        layout.first_row = first_row;
        Ok(layout)
    }

    /// Whether a row is of the usual width, with a number wherever there should be one.
    pub fn fits(&self, row: &Row) -> bool {
        let is_blank = |i: usize| row.cell(i).is_empty();
        row.cells.len() == self.width
            && row.has_two_numbers()
            && self.numeric.iter().all(|&i| is_blank(i) || is_number(row.cell(i)))
    }

    /// A column's name in the header, or nothing.
    pub fn title(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    pub fn name(&self, column: usize) -> String {
        match self.title(column) {
            "" => format!("column {}", column + 1),
            name => name.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    pub fn list(&self, columns: &[usize]) -> String {
        columns.iter().map(|&column| self.name(column)).collect::<Vec<_>>().join(", ")
    }

    /// A stray or a missing separator would shift the columns. If the user has `chosen` them, a
    /// row needs no others, and only a header sets a limit.
    pub fn check_width(&self, row: &Row, chosen: bool) -> Result<(), String> {
        let (line, cells, width) = (row.line, &row.cells, self.width);
        let most = self.header.as_ref().map(|header| header.cells.len().max(width));
        let limit = most.unwrap_or(if chosen { usize::MAX } else { width });
        if cells.len() > limit || (row.full_width < width && !chosen) {
            return Err(format!(
                "line {line}: other rows have {width} cells, but this one has {cells:?}"
            ));
        }
        Ok(())
    }
}

/// Whether `first` is what pandas writes above columns with no names: 0, 1, 2 and so on.
fn is_numbered_header(first: &Row, rest: &[Row], separator: Separator) -> Result<bool, String> {
    let blanks = first.cells.iter().take_while(|cell| cell.is_empty()).count();
    let (columns, names) = (blanks..first.cells.len(), &first.cells[blanks..]);
    if rest.is_empty() || !names.iter().all(|name| is_whole(name)) {
        return Ok(false);
    }
    let counts_up = counts_up(names);
    if blanks > 0 {
        // Only the header has no index.
        return Ok(rest
            .iter()
            .all(|row| is_whole(row.cell(0)) || (counts_up && !row.cell(0).is_empty())));
    }
    // A front may well start at (0, 1). But pandas writes all of a column of fractions as such.
    let is_all = |i: usize, whole: bool| rest.iter().all(|row| is_whole(row.cell(i)) == whole);
    if !counts_up || !columns.clone().all(|i| is_all(i, true) || is_all(i, false)) {
        return Ok(false);
    }
    let value = |row: &Row, i: usize| row.cell(i).parse().unwrap_or(f64::NAN);
    let compare = |row: &Row, order: fn(&f64, &f64) -> bool| {
        columns.clone().all(|i| order(&value(row, i), &(i as f64)))
    };
    let opens_a_sorted_front = rest.is_sorted_by_key(|row| value(row, 0))
        && !rest.iter().any(|row| compare(row, f64::ge) || compare(row, f64::le));
    let spells_out_zero = rest.iter().flat_map(|row| &row.cells).any(|cell| cell.ends_with(".0"));
    if separator != Separator::Space && columns.clone().any(|i| is_all(i, false)) {
        Ok(spells_out_zero || !opens_a_sorted_front)
    } else if rest.iter().all(|row| compare(row, f64::ge)) {
        Err(format!(
            "line {}: {names:?} may be a header or the best row; pass --header yes or --header no",
            first.line
        ))
    } else {
        Ok(false)
    }
}
