//! The tables as an SVG: a panel of bars for each, two panels across.

use std::fmt::{self, Write};

use crate::Outcome;
use crate::measure::Role;
use crate::table::{Row, Table};

const COLUMNS: usize = 2;
const MARGIN: usize = 16;
const PANEL_WIDTH: usize = 450;
const NAME_WIDTH: usize = 175;
const ROW_HEIGHT: usize = 22;
const LONGEST_BAR: f64 = 210.0;

pub fn draw(tables: &[Table]) -> Outcome<String> {
    if tables.is_empty() {
        return Err("none of the suites that ran has a chart".into());
    }
    let mut body = String::new();
    let mut top = MARGIN;
    for panels in tables.chunks(COLUMNS) {
        for (column, table) in panels.iter().enumerate() {
            writeln!(body, r#"<g transform="translate({} {top})">"#, MARGIN + column * PANEL_WIDTH)?;
            panel(&mut body, table)?;
            writeln!(body, "</g>")?;
        }
        top += ROW_HEIGHT * (2 + panels.iter().map(|table| table.rows.len()).max().unwrap_or(0));
    }
    let (width, height) = (2 * MARGIN + PANEL_WIDTH * tables.len().min(COLUMNS), top + MARGIN);
    // The background keeps the text readable on a dark page.
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
 font-family="sans-serif" font-size="12" fill="#1f2328">
<rect width="{width}" height="{height}" fill="#ffffff"/>
{body}<text x="{MARGIN}" y="{top}" fill="#59636e">Time relative to each panel's first bar. Shorter is faster.</text>
</svg>
"##
    ))
}

fn panel(svg: &mut String, table: &Table) -> fmt::Result {
    writeln!(svg, r#"<text y="14" font-size="14" font-weight="bold">{}</text>"#, escape(&table.title))?;
    let slowest = table.rows.iter().map(|row| table.ratio(row)).fold(1.0, f64::max);
    for (index, row) in table.rows.iter().enumerate() {
        let ratio = table.ratio(row);
        bar(svg, row, ROW_HEIGHT * (index + 1), LONGEST_BAR * ratio / slowest, ratio)?;
    }
    Ok(())
}

fn bar(svg: &mut String, row: &Row, top: usize, length: f64, ratio: f64) -> fmt::Result {
    let (colour, weight) = match row.role {
        Role::Baseline => ("#59636e", "normal"),
        Role::Ours => ("#0969da", "bold"),
        Role::Peer => ("#afb8c1", "normal"),
    };
    let (name, baseline) = (escape(&row.name), top + 15);
    let (name_end, ratio_start) = (NAME_WIDTH - 6, NAME_WIDTH as f64 + length + 6.0);
    writeln!(svg, r#"<text x="{name_end}" y="{baseline}" text-anchor="end">{name}</text>"#)?;
    writeln!(svg, r#"<rect x="{NAME_WIDTH}" y="{}" width="{length:.1}" height="16" fill="{colour}"/>"#, top + 3)?;
    writeln!(svg, r#"<text x="{ratio_start:.1}" y="{baseline}" font-weight="{weight}">{ratio:.2}</text>"#)
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
