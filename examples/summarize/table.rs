//! Rows to points. Each line that is not empty becomes a point, a note or an error.

use std::ops::RangeInclusive;

use encoding_rs::Encoding;

use crate::columns;
use crate::layout::{Layout, counts_up};
use crate::number::{self, Cell, Decimal};
use crate::rows::{self, Row, Separator};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadOptions {
    /// The objectives' columns, by name or by number from 1 [default: by the header]
    #[arg(long, value_name = "A,B,...", value_parser = crate::flags::words)]
    pub columns: Option<crate::flags::List<String>>,
    /// Whether the first row is a header [default: detected]
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    pub header: Option<bool>,
    /// Pass over rows with no finite number for an objective, such as failed trials, and count them
    #[arg(long)]
    pub skip_invalid: bool,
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
    pub names: Vec<String>,
    /// One point after another, each with a value for every name.
    pub values: Vec<f64>,
    /// Each point's lines in the file.
    pub lines: Vec<RangeInclusive<usize>>,
    header_lines: Option<RangeInclusive<usize>>,
    text: String,
}

impl Table {
    /// The header and the rows at these positions, just as the file has them.
    pub fn excerpt(&self, positions: &[usize]) -> String {
        let all: Vec<&str> = self.text.lines().collect();
        let wanted = self.header_lines.iter().chain(positions.iter().map(|&at| &self.lines[at]));
        wanted
            .cloned()
            .flatten()
            .map(|line| format!("{}\n", all.get(line - 1).unwrap_or(&"")))
            .collect()
    }
}

/// `count` is the number of objectives, if a flag says.
///
/// `notes` receives all that was skipped or assumed, even if reading then fails.
pub fn read(
    bytes: &[u8],
    options: &ReadOptions,
    count: Option<usize>,
    notes: &mut Vec<String>,
) -> Result<Table, String> {
    let text = crate::decode::decode(bytes, options.encoding, notes)?;
    let split = rows::split(&text, options.skip, options.separator)?;
    let layout = Layout::find(&split, options.header)?;
    let (preamble, rows) = split.rows.split_at(layout.first_row);
    note_skipped(&layout, preamble, &split.comments, notes);
    if layout.header.is_none() && options.header.is_none() && counts_up(&rows[0].cells) {
        notes.push(format!(
            "line {} is a row, though it could be a header (see --header)",
            rows[0].line
        ));
    }
    let columns = match &options.columns {
        Some(wanted) => columns::given(&layout, rows, wanted)?,
        None => columns::suggested(&layout, rows, count, notes)?,
    };
    let names: Vec<String> = columns.iter().map(|&column| layout.name(column)).collect();
    check_for_total(rows)?;

    let (mut cells, mut lines, mut invalid) = (Vec::new(), Vec::new(), Vec::new());
    for row in rows {
        if layout
            .header
            .as_ref()
            .is_some_and(|header| header.cells == row.cells && !layout.fits(row))
        {
            notes.push(format!("line {} repeats the header", row.line));
            continue;
        }
        let cell = |(&i, column)| Cell { line: row.line, column, text: row.cell(i) };
        let own = columns.iter().zip(names.iter().map(String::as_str)).map(cell);
        let checked = layout.check_width(row, options.columns.is_some());
        match checked.and_then(|()| own.clone().try_for_each(|cell| cell.check())) {
            Ok(()) => {
                cells.extend(own);
                lines.push(row.line..=row.last_line);
            }
            Err(_) if options.skip_invalid => invalid.push(row.line),
            Err(cause) => return Err(format!("{cause}; --skip-invalid passes over such rows")),
        }
    }
    if let Some(first) = invalid.first() {
        notes.push(format!("invalid rows skipped: {}, from line {first}", invalid.len()));
    }
    if lines.is_empty() {
        return Err(format!("no row has a number in each of {}", names.join(", ")));
    }
    number::check_units(&cells, names.len())?;
    let values =
        number::parse_all(&cells, options.decimal, split.separator == Separator::Semicolon, notes)?;
    let header_lines = layout.header.map(|header| header.line..=header.last_line);
    Ok(Table { names, values, lines, header_lines, text })
}

fn note_skipped(layout: &Layout, preamble: &[Row], comments: &[Row], notes: &mut Vec<String>) {
    for row in preamble {
        let what = match &layout.header {
            Some(header) if header.line == row.line && row.has_two_numbers() => {
                "the header, though it holds numbers (see --header)"
            }
            Some(header) if header.line == row.line => "the header",
            _ => "a title",
        };
        notes.push(format!("line {} is {what}", row.line));
    }
    if let Some(first) = comments.first() {
        notes.push(format!("comment lines skipped: {}, from line {}", comments.len(), first.line));
    }
    for comment in comments.iter().filter(|comment| layout.fits(comment)) {
        notes.push(format!("line {} looks like a row, but is marked as a comment", comment.line));
    }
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
