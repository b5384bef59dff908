//! Cells to numbers, with either decimal mark.

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What a spreadsheet writes beside a number.
const UNITS: [char; 5] = ['$', '€', '£', '¥', '%'];

impl Decimal {
    /// The cell's finite value with this decimal mark. Groups of thousands must be exact.
    pub fn parse(self, cell: &str) -> Option<f64> {
        // Most cells are plain. Where this succeeds, the rules below would say the same.
        if let Ok(value) = cell.parse::<f64>()
            && (self == Self::Point || !cell.contains('.'))
        {
            return value.is_finite().then_some(value);
        }
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        // Fortran writes its exponents with a D, and typesetters their own minus.
        let cell = cell.replace('\u{2212}', "-").replace(['d', 'D'], "e");
        let (sign, rest) = cell.split_at(usize::from(cell.starts_with('-')));
        let bare = rest.strip_prefix(UNITS).or(rest.strip_suffix(UNITS)).unwrap_or(rest);
        let cell = &format!("{sign}{}", bare.trim());
        let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
        let groups: Vec<&str> =
            whole.split([other, ' ', '\'', '\u{a0}', '\u{202f}', '’']).collect();
        if let [first, rest @ ..] = &groups[..] {
            let first = first.trim_start_matches(['+', '-']);
            let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
            let follows =
                |group: &&str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
            if !(rest.is_empty() || (leads && rest.iter().all(follows))) {
                return None;
            }
        }
        let text = match cell.split_once(mark) {
            Some((_, "")) if self == Self::Comma => return None,
            Some(_) => format!("{}.{fraction}", groups.concat()),
            None => groups.concat(),
        };
        text.parse().ok().filter(|value: &f64| value.is_finite())
    }
}

pub fn is_number(cell: &str) -> bool {
    Decimal::Point.parse(cell).or_else(|| Decimal::Comma.parse(cell)).is_some()
}

/// Whether a program wrote this in place of a number, so that its row is data and not a header.
pub fn is_failed_number(cell: &str) -> bool {
    const MARKS: [&str; 15] = [
        "na", "n/a", "null", "none", "-", "?", "∞", "-∞", "#n/a", "#num!", "#div/0!", "#value!",
        "#ref!", "#name?", "#null!",
    ];
    cell.parse().is_ok_and(|value: f64| !value.is_finite())
        || MARKS.contains(&&*cell.to_lowercase())
}

/// A cell of a chosen column.
pub struct Cell<'a> {
    pub line: usize,
    pub column: &'a str,
    pub text: &'a str,
}

impl Cell<'_> {
    fn blame(&self, cause: &str) -> String {
        format!("line {}, {}: {cause}", self.line, self.column)
    }

    /// Whether it holds a finite number, with either mark.
    pub fn check(&self) -> Result<(), String> {
        if is_number(self.text) { Ok(()) } else { Err(self.unreadable()) }
    }

    fn unreadable(&self) -> String {
        match self.text {
            "" => self.blame("the cell is empty"),
            text => self.blame(&format!("{text:?} is not a finite number")),
        }
    }
}

/// Units are dropped, so each column must keep to one. There are `width` cells in a row.
pub fn check_units(cells: &[Cell], width: usize) -> Result<(), String> {
    let unit = |cell: &Cell| cell.text.chars().find(|c| UNITS.contains(c));
    match cells
        .iter()
        .zip(cells[..width].iter().cycle())
        .find(|(cell, first)| unit(cell) != unit(first))
    {
        Some((cell, Cell { text, line, .. })) => Err(cell
            .blame(&format!("{:?} and {text:?} on line {line} disagree on the unit", cell.text))),
        None => Ok(()),
    }
}

/// Reads all the cells with one decimal mark: the one `given`, or else the one that they prove.
pub fn parse_all(
    cells: &[Cell],
    given: Option<Decimal>,
    semicolons: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>, String> {
    let (mut proof, mut ambiguous) = (None::<(Decimal, &Cell)>, Vec::new());
    for cell in cells.iter().filter(|_| given.is_none()) {
        let mark = match (Decimal::Point.parse(cell.text), Decimal::Comma.parse(cell.text)) {
            (None, None) => return Err(cell.unreadable()),
            (Some(_), None) => Decimal::Point,
            (None, Some(_)) => Decimal::Comma,
            (Some(a), Some(b)) => {
                ambiguous.extend((a != b).then_some(cell));
                continue;
            }
        };
        let (earlier_mark, earlier) = *proof.get_or_insert((mark, cell));
        if mark != earlier_mark {
            let (text, other, line) = (cell.text, earlier.text, earlier.line);
            return Err(cell.blame(&format!(
                "{text:?} and {other:?} on line {line} disagree on the decimal mark"
            )));
        }
    }

    let usual = if semicolons { Decimal::Comma } else { Decimal::Point };
    let mark = given.or(proof.map(|(mark, _)| mark)).unwrap_or(usual);
    let thousands = if mark == Decimal::Point { ',' } else { '.' };
    if let Some(cell) = ambiguous.iter().find(|cell| cell.text.contains(thousands)) {
        let text = cell.text;
        if proof.is_none() {
            return Err(cell.blame(&format!(
                "the mark in {text:?} may be decimal or group thousands; pass --decimal point or --decimal comma"
            )));
        }
        notes.push(
            cell.blame(&format!(
                "read the mark in {text:?}, and all like it, as grouping thousands"
            )),
        );
    }
    cells.iter().map(|cell| mark.parse(cell.text).ok_or_else(|| cell.unreadable())).collect()
}
