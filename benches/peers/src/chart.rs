//! Speed and quality as two bar charts, side by side.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::plot::{self, FONT};
use crate::{Result, Summary};

const ROW: i32 = 28;
const TOP: i32 = 50;
const LABELS: i32 = 220;
const PANEL: i32 = 330;

/// Draws the bounded contenders. Bars start at zero, and one far beyond the rest is cut short.
pub fn draw(summaries: &[Summary], capacity: usize) -> Result<String> {
    let rows: Vec<&Summary> =
        summaries.iter().filter(|summary| summary.contender.bounded).collect();
    let size = ((LABELS + 2 * PANEL) as u32, (TOP + ROW * rows.len() as i32 + 12) as u32);
    plot::svg(size, |page| {
        let text = |text: &str, at, side| {
            page.draw_text(text, &TextStyle::from((FONT, 15)).pos(Pos::new(side, VPos::Center)), at)
        };
        let panels: [(String, Vec<f64>, usize); 2] = [
            (
                format!("ns for each offer, capacity {capacity}"),
                rows.iter().map(|row| row.nanos).collect(),
                0,
            ),
            (
                "radius ratio (1 is optimal)".into(),
                rows.iter().map(|row| row.radius_ratio).collect(),
                2,
            ),
        ];
        for (left, (title, values, decimals)) in [LABELS, LABELS + PANEL].into_iter().zip(panels) {
            text(&title, (left, TOP - 28), HPos::Left)?;
            let mut sorted = values.clone();
            sorted.sort_by(f64::total_cmp);
            let longest = sorted[sorted.len() - 1].min(sorted[sorted.len() - 2] * 1.3);
            for ((row, value), y) in rows.iter().zip(values).zip((TOP..).step_by(ROW as usize)) {
                let right = left + ((value / longest).min(1.0) * f64::from(PANEL - 110)) as i32;
                let ours = row.contender.name.starts_with("pareto-archive");
                let color = if ours { plot::BLUE } else { plot::GRAY };
                page.draw(&Rectangle::new([(left, y - 9), (right, y + 9)], color.filled()))?;
                let cut = if value > longest { " (cut)" } else { "" };
                text(&format!("{value:.decimals$}{cut}"), (right + 6, y), HPos::Left)?;
                if left == LABELS {
                    text(row.contender.name, (LABELS - 10, y), HPos::Right)?;
                }
            }
        }
        Ok(())
    })
}
