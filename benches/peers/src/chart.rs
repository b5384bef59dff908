//! Speed and quality as two bar charts, side by side.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Result;
use crate::contenders::{Contender, Kind, OURS};
use crate::plot::{self, FONT};
use crate::table::{Heat, Row};

const ROW: i32 = 28;
const TOP: i32 = 50;
const LABELS: i32 = 250;
const PANEL: i32 = 330;

/// Draws the bounded contenders. Bars start at zero, and one far beyond the rest is cut short.
pub fn draw(contenders: &[Contender], heats: &[Heat], capacity: usize) -> Result<String> {
    let bounded =
        contenders.iter().enumerate().filter(|(_, contender)| contender.kind == Kind::Bounded);
    let rows: Vec<(&str, Row)> =
        bounded.map(|(index, contender)| (contender.name, Row { heats, index })).collect();
    let size = ((LABELS + 2 * PANEL) as u32, (TOP + ROW * rows.len() as i32 + 12) as u32);
    plot::svg(size, |page| {
        let text = |text: &str, at, side| {
            page.draw_text(text, &TextStyle::from((FONT, 15)).pos(Pos::new(side, VPos::Center)), at)
        };
        let panels: [(String, Vec<f64>, usize); 2] = [
            (
                format!("ns for each offer, capacity {capacity}"),
                rows.iter().map(|(_, row)| row.nanos()).collect(),
                0,
            ),
            (
                if heats[0].best.is_some() {
                    "radius ratio (1 is optimal)"
                } else {
                    "radius over genoxide's"
                }
                .into(),
                rows.iter().map(|(_, row)| row.radius()).collect(),
                2,
            ),
        ];
        for (left, (title, values, decimals)) in [LABELS, LABELS + PANEL].into_iter().zip(panels) {
            text(&title, (left, TOP - 28), HPos::Left)?;
            let mut sorted = values.clone();
            sorted.sort_by(f64::total_cmp);
            let longest = sorted[sorted.len() - 1].min(sorted[sorted.len() - 2] * 1.3);
            for (((name, _), value), y) in
                rows.iter().zip(values).zip((TOP..).step_by(ROW as usize))
            {
                let right = left + ((value / longest).min(1.0) * f64::from(PANEL - 110)) as i32;
                let ours = *name == OURS || name.starts_with(' ');
                let color = if ours { plot::BLUE } else { plot::GRAY };
                page.draw(&Rectangle::new([(left, y - 9), (right, y + 9)], color.filled()))?;
                let cut = if value > longest { " (cut)" } else { "" };
                text(&format!("{value:.decimals$}{cut}"), (right + 6, y), HPos::Left)?;
                if left == LABELS {
                    text(name.trim(), (LABELS - 10, y), HPos::Right)?;
                }
            }
        }
        Ok(())
    })
}
