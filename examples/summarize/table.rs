//! Rows to points: the header, the two columns, and a check on every row.
//!
//! Each line that is not empty becomes a point, a note or an error.

use encoding_rs::Encoding;

use crate::number::{self, Cell, Decimal, is_failed_number, is_number};
use crate::rows::{self, Row, Rows, Separator, mode};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadOptions {
    /// The two objectives' columns, by name or by number from 1 [default: the first two of numbers]
    #[arg(long, value_name = "A,B", value_parser = crate::two_words)]
    pub columns: Option<[String; 2]>,
    /// What separates the cells [default: detected]
    #[arg(long)]
    pub separator: Option<Separator>,
    /// The decimal mark [default: detected]
    #[arg(long)]
    pub decimal: Option<Decimal>,
    /// The text encoding, such as windows-1251 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME", value_parser = |name: &str| Encoding::for_label(name.as_bytes()).ok_or("unknown encoding"))]
    pub encoding: Option<&'static Encoding>,
    /// Pass over this many lines at the top
    #[arg(long, value_name = "N", default_value = "0")]
    pub skip: usize,
}

#[derive(Debug)]
pub struct Table {
    pub names: [String; 2],
    pub points: Vec<[f64; 2]>,
    /// Each point's line in the file.
    pub lines: Vec<usize>,
}

/// `notes` receives all that was skipped or assumed, even if reading then fails.
pub fn read(bytes: &[u8], options: &ReadOptions, notes: &mut Vec<String>) -> Result<Table, String> {
    let text = crate::decode::decode(bytes, options.encoding, notes)?;
    let Rows { separator, rows, comments } = rows::split(&text, options.skip, options.separator)?;
    let layout = Layout::find(&rows, &comments, separator)?;
    let (preamble, rows) = rows.split_at(layout.first_row);
    for row in preamble {
        let is_header = layout.header.is_some_and(|header| header.line == row.line);
        notes.push(format!(
            "line {} is {}",
            row.line,
            if is_header { "the header" } else { "a title" }
        ));
    }
    if let Some(first) = comments.first() {
        notes.push(format!("comment lines skipped: {}, from line {}", comments.len(), first.line));
    }
    for comment in comments.iter().filter(|comment| layout.fits(comment)) {
        notes.push(format!("line {} looks like a row, but is marked as a comment", comment.line));
    }

    let columns = match &options.columns {
        Some([a, b]) => [layout.column(a)?, layout.column(b)?],
        None => layout.default_columns(rows, notes)?,
    };
    if columns[0] == columns[1] {
        return Err("--columns names one column twice".into());
    }
    let names = columns.map(|column| layout.name(column));
    check_for_total(rows)?;
    let (mut cells, mut lines) = (Vec::new(), Vec::new());
    for row in rows {
        if layout.header.is_some_and(|header| header.cells == row.cells) {
            notes.push(format!("line {} repeats the header", row.line));
            continue;
        }
        layout.check_width(row)?;
        cells.extend([0, 1].map(|i| Cell {
            line: row.line,
            column: &names[i],
            text: row.cell(columns[i]),
        }));
        lines.push(row.line);
    }
    let values =
        number::parse_all(&cells, options.decimal, separator == Separator::Semicolon, notes)?;
    Ok(Table { points: values.as_chunks().0.to_vec(), names, lines })
}

/// A spreadsheet's closing row of sums or means would pass for a solution.
fn check_for_total(rows: &[Row]) -> Result<(), String> {
    const LABELS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];
    let label = |row: &Row| row.cell(0).trim_end_matches(':').to_lowercase();
    match rows {
        [earlier @ .., last]
            if LABELS.contains(&&*label(last))
                && earlier.iter().all(|row| label(row) != label(last)) =>
        {
            Err(format!(
                "line {}: {:?} looks like a summary, not a solution; remove or rename it",
                last.line,
                last.cell(0)
            ))
        }
        _ => Ok(()),
    }
}

struct Layout<'a> {
    /// The usual number of cells in a row.
    width: usize,
    /// The columns that mostly hold numbers.
    numeric: Vec<usize>,
    header: Option<&'a Row>,
    first_row: usize,
}

impl<'a> Layout<'a> {
    fn find(rows: &'a [Row], comments: &'a [Row], separator: Separator) -> Result<Self, String> {
        let mut typical: Vec<&Row> = rows.iter().filter(|row| row.has_two_numbers()).collect();
        let (width, _) = mode(typical.iter().map(|row| row.cells.len()));
        typical.retain(|row| row.cells.len() == width);
        let holds_value = |row: &Row, i| is_number(row.cell(i)) || is_failed_number(row.cell(i));
        let mostly_numbers = |&i: &usize| {
            2 * typical.iter().filter(|row| holds_value(row, i)).count() >= typical.len()
        };
        let numeric = (0..width).filter(mostly_numbers).collect();
        let mut layout = Self { width, numeric, header: None, first_row: 0 };

        let Some(first_good) = rows.iter().position(|row| layout.fits(row)) else {
            return Err(match rows.last() {
                None => "there are no rows".into(),
                Some(row) => {
                    format!("no line holds two numbers; line {} has {:?}", row.line, row.cells)
                }
            });
        };
        let has_value = |row: &Row| layout.numeric.iter().any(|&i| holds_value(row, i));
        let could_name = |row: &Row| {
            let extra_names = separator != Separator::Space && row.cells.len() > width;
            (row.cells.len() == width || extra_names) && !has_value(row)
        };
        // A faulty row just before the first good one is data too, and must not pass for a title.
        let is_faulty = |row: &Row| {
            let is_prose =
                row.cells.len() != width && !holds_value(row, 0) && separator == Separator::Space;
            has_value(row) && !is_prose
        };
        let header = rows[..first_good].iter().rposition(could_name);
        let first_row = match header {
            Some(header) => header + 1,
            None => rows[..first_good].iter().position(is_faulty).unwrap_or(first_good),
        };
        // NumPy writes its header as a comment.
        let commented = comments.iter().find(|row| row.line + 1 == rows[first_row].line);
        layout.header = header.map(|i| &rows[i]).or(commented.filter(|row| could_name(row)));
        layout.first_row = first_row;
        Ok(layout)
    }

    fn fits(&self, row: &Row) -> bool {
        row.cells.len() == self.width && self.numeric.iter().all(|&i| is_number(row.cell(i)))
    }

    fn most_cells(&self) -> usize {
        self.header.map_or(self.width, |header| header.cells.len())
    }

    /// A stray or a missing separator would shift the columns.
    fn check_width(&self, row: &Row) -> Result<(), String> {
        let (line, cells, width) = (row.line, &row.cells, self.width);
        if cells.len() > self.most_cells() || row.full_width < width {
            return Err(format!(
                "line {line}: other rows have {width} cells, but this one has {cells:?}"
            ));
        }
        Ok(())
    }

    fn name(&self, column: usize) -> String {
        match self.header.map_or("", |header| header.cell(column)) {
            "" => format!("column {}", column + 1),
            name => name.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        columns.map(|column| self.name(column)).collect::<Vec<_>>().join(", ")
    }

    fn column(&self, wanted: &str) -> Result<usize, String> {
        let all = 0..self.most_cells();
        let matching = |same: fn(&str, &str) -> bool| -> Vec<usize> {
            all.clone().filter(|&i| same(&self.name(i), wanted)).collect()
        };
        let mut found = matching(|a, b| a == b);
        if found.is_empty() {
            found = matching(|a, b| a.to_lowercase() == b.to_lowercase());
        }
        let numbered = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        match (&found[..], numbered.filter(|column| all.contains(column))) {
            (_, Some(column)) | (&[column], _) => Ok(column),
            ([], _) => {
                Err(format!("there is no column {wanted:?}; the file has {}", self.list(all)))
            }
            _ => Err(format!("several columns are named {wanted:?}; give a number")),
        }
    }

    fn default_columns(&self, rows: &[Row], notes: &mut Vec<String>) -> Result<[usize; 2], String> {
        let all = self.list(self.numeric.iter().copied());
        let counts_rows = |column| {
            let counts_from = |start: usize| {
                rows.iter().zip(start..).all(|(row, n)| row.cell(column) == n.to_string())
            };
            counts_from(0) || counts_from(1)
        };
        match self.numeric[..] {
            [a, b] => Ok([a, b]),
            [a, b, c, ..] if self.header.is_some() => {
                let chosen = if counts_rows(a) { [b, c] } else { [a, b] };
                let names = self.list(chosen.into_iter());
                notes.push(format!("using {names}; --columns can choose any two of {all}"));
                Ok(chosen)
            }
            _ => Err(format!(
                "line {}: the numbers are in {all}, with no header; choose two with --columns",
                rows[0].line
            )),
        }
    }
}
