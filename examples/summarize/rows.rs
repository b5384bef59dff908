//! Text to rows of cells: comments, the separator and quotes.

use std::collections::BTreeMap;

use crate::number::{is_failed_number, is_number};

/// How many lines decide the separator.
const SAMPLE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Separator {
    Comma,
    Semicolon,
    Tab,
    Bar,
    /// Any run of spaces and tabs
    Space,
}

#[derive(Clone)]
pub struct Row {
    pub line: usize,
    /// A quoted cell may run over several.
    pub last_line: usize,
    /// Trimmed, and without the empty cells at the end.
    pub cells: Vec<String>,
    /// The number of cells with the empty ones at the end.
    pub full_width: usize,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn has_two_numbers(&self) -> bool {
        self.cells.iter().filter(|cell| is_number(cell)).nth(1).is_some()
    }
}

pub struct Rows {
    pub separator: Separator,
    pub rows: Vec<Row>,
    /// Split like the rows, without their comment marks.
    pub comments: Vec<Row>,
}

/// Splits all but the first `skip` lines.
pub fn split(text: &str, skip: usize, mut given: Option<Separator>) -> Result<Rows, String> {
    // A line that is set aside stays as an empty one, so that line numbers hold.
    let (mut lines, mut comments) = (Vec::new(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        let comment = comment_text(line).filter(|_| number > skip);
        let hint = Separator::from_hint(line).filter(|_| number == 1);
        given = given.or(hint);
        comments.extend(comment.map(|text| (number, text)));
        lines.push(if number <= skip || comment.is_some() || hint.is_some() { "" } else { line });
    }
    let separator = given.unwrap_or_else(|| Separator::detect(&lines));
    let rows = separator.split(&lines.join("\n"));
    for row in &rows {
        let mut quoted_lines = row.cells.iter().flat_map(|cell| cell.lines().skip(1));
        if quoted_lines.any(|line| separator.split(line).iter().any(Row::has_two_numbers)) {
            return Err(format!(
                "line {}: a quote opened here takes in the rows after it",
                row.line
            ));
        }
    }
    let split_comment = |(line, text)| {
        let cells = separator.split(text).pop().map_or(Vec::new(), |row| row.cells);
        Row { line, last_line: line, full_width: cells.len(), cells }
    };
    Ok(Rows { separator, rows, comments: comments.into_iter().map(split_comment).collect() })
}

fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_start();
    // A spreadsheet's `#N/A` starts a row, not a comment.
    let first_cell = line.split([',', ';', '\t', ' ', '|']).next()?;
    let marks = ["#", "//", "%"];
    let text = marks.iter().find_map(|mark| line.strip_prefix(mark))?;
    (!is_failed_number(first_cell)).then_some(text)
}

/// The most frequent value and its count. The greater value wins a tie.
pub fn mode(values: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).unwrap_or_default()
}

impl Separator {
    const ALL: [Self; 5] = [Self::Semicolon, Self::Bar, Self::Tab, Self::Space, Self::Comma];

    fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Bar => b'|',
            Self::Space => b' ',
        }
    }

    /// Excel's first line `sep=;`.
    fn from_hint(line: &str) -> Option<Self> {
        let hint = line.strip_prefix("sep=")?;
        Self::ALL.into_iter().find(|separator| hint.as_bytes() == [separator.byte()])
    }

    /// Of the separators that find numbers on most lines, the one least likely to be there by
    /// chance. Commas come last, since they may be decimal marks.
    fn detect(lines: &[&str]) -> Self {
        let sample: Vec<_> =
            lines.iter().copied().filter(|line| !line.trim().is_empty()).take(SAMPLE).collect();
        let [semicolon, bar, tab, space, comma] = Self::ALL.map(|separator| {
            let mut rows = separator.split(&sample.join("\n"));
            rows.retain(Row::has_two_numbers);
            rows
        });
        let most = [&semicolon, &bar, &tab, &space, &comma].map(Vec::len).into_iter().max();
        let works = |rows: &[Row]| !rows.is_empty() && Some(2 * rows.len()) >= most;
        let aligned = |rows: &[Row]| {
            let trimmed = mode(rows.iter().map(|row| row.cells.len())).1;
            trimmed.max(mode(rows.iter().map(|row| row.full_width)).1)
        };
        let stray_comma =
            |row: &&Row| row.cells.iter().any(|cell| cell.contains(',') && !is_number(cell));
        let commas_separate =
            works(&comma) && 2 * space.iter().filter(stray_comma).count() >= space.len();
        if works(&semicolon) {
            Self::Semicolon
        } else if works(&bar) {
            Self::Bar
        } else if works(&tab) && aligned(&tab) >= aligned(&space) {
            Self::Tab
        } else if works(&space) && !commas_separate {
            Self::Space
        } else {
            Self::Comma
        }
    }

    /// The rows that are not empty.
    fn split(self, text: &str) -> Vec<Row> {
        let text = if self == Self::Space { &text.replace('\t', " ") } else { text };
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader.delimiter(self.byte()).has_headers(false).flexible(true);
        // Reading flexible records of valid text from memory cannot fail.
        let records = reader.from_reader(text.as_bytes()).into_records().flatten();
        let row = |record: csv::StringRecord| {
            // The reader's position is before any empty lines that it passed.
            let position = record.position()?;
            let passed =
                text.as_bytes()[position.byte() as usize..].iter().take_while(|&&b| b == b'\n');
            let mut cells: Vec<String> = record.iter().map(clean).collect();
            if self == Self::Space {
                cells.retain(|cell| !cell.is_empty());
                let remark = cells.iter().skip(1).position(|cell| cell == "#");
                cells.truncate(remark.map_or(usize::MAX, |before| before + 1));
            }
            let full_width = cells.len();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
            let line = position.line() as usize + passed.count();
            let last_line = line + record.as_slice().matches('\n').count();
            Some(Row { line, last_line, cells, full_width })
        };
        records.filter_map(row).collect()
    }
}

/// Drops padding, quotes that follow padding, and a remark after a number.
fn clean(cell: &str) -> String {
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    let cell = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell);
    let before_remark =
        cell.split_once(" #").map(|(value, _)| value.trim()).filter(|v| is_number(v));
    before_remark.filter(|_| !cell.contains('\n')).unwrap_or(cell).to_owned()
}
