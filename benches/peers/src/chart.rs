//! Time, covering radius and hypervolume as three bar charts, side by side.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::comparison::Comparison;
use crate::contenders::Kind;
use crate::optimizers::support::plot::{self, Area, FONT, Result};
use crate::table::{self, Row};

// The layout, in pixels.
const TITLE_Y: i32 = 20;
const PANEL_TITLE_Y: i32 = 52;
const FIRST_ROW_Y: i32 = 82;
const ROW_HEIGHT: i32 = 28;
const HALF_BAR_HEIGHT: i32 = 9;
const LABEL_WIDTH: i32 = 280;
const PANEL_WIDTH: i32 = 280;
const LONGEST_BAR: f64 = 200.0;
const TEXT_GAP: i32 = 8;

struct Panel {
    title: &'static str,
    decimals: usize,
    figure: fn(&Row) -> Option<f64>,
}

const PANELS: [Panel; 3] = [
    Panel { title: "Time per offer, in ns", decimals: 0, figure: |row| row.nanos_per_offer() },
    Panel {
        title: "Covering radius over genoxide's",
        decimals: 2,
        figure: |row| row.over_baseline(|quality| quality.radius),
    },
    Panel {
        title: "% more hypervolume than genoxide",
        decimals: 2,
        figure: |row| Some(100.0 * (row.over_baseline(|quality| quality.hypervolume)? - 1.0)),
    },
];

/// Draws the bounded archives, ours in blue.
pub fn draw(title: &str, comparisons: &[Comparison]) -> Result<String> {
    let mut rows = table::rows(comparisons);
    rows.retain(|row| matches!(row.contender.kind, Kind::Ours | Kind::Rival));
    let width = LABEL_WIDTH + PANEL_WIDTH * PANELS.len() as i32;
    plot::svg((width as u32, row_y(rows.len()) as u32), |page| {
        draw_text(page, title, (width / 2, TITLE_Y), HPos::Center)?;
        for (index, row) in rows.iter().enumerate() {
            let anchor = (LABEL_WIDTH - TEXT_GAP, row_y(index));
            draw_text(page, row.contender.name.trim(), anchor, HPos::Right)?;
        }
        for (index, panel) in (0..).zip(&PANELS) {
            draw_panel(page, panel, &rows, LABEL_WIDTH + index * PANEL_WIDTH)?;
        }
        Ok(())
    })
}

/// Bars start at zero, and a negative figure has none.
fn draw_panel(page: &Area, panel: &Panel, rows: &[Row], left: i32) -> Result<()> {
    let &Panel { title, decimals, figure } = panel;
    draw_text(page, title, (left, PANEL_TITLE_Y), HPos::Left)?;
    let greatest = rows.iter().filter_map(figure).fold(f64::MIN_POSITIVE, f64::max);
    for (index, row) in rows.iter().enumerate() {
        let Some(value) = figure(row) else { continue };
        let y = row_y(index);
        let right = left + (LONGEST_BAR * value.max(0.0) / greatest) as i32;
        let corners = [(left, y - HALF_BAR_HEIGHT), (right, y + HALF_BAR_HEIGHT)];
        let color = if row.contender.kind == Kind::Ours { plot::BLUE } else { plot::GRAY };
        page.draw(&Rectangle::new(corners, color.filled()))?;
        draw_text(page, &format!("{value:.decimals$}"), (right + TEXT_GAP, y), HPos::Left)?;
    }
    Ok(())
}

fn row_y(index: usize) -> i32 {
    FIRST_ROW_Y + ROW_HEIGHT * index as i32
}

fn draw_text(page: &Area, text: &str, anchor: (i32, i32), alignment: HPos) -> Result<()> {
    let style = TextStyle::from((FONT, 17)).pos(Pos::new(alignment, VPos::Center));
    Ok(page.draw_text(text, &style, anchor)?)
}
