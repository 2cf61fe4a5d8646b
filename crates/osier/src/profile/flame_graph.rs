//! A profile as a picture: a box for each call, on top of its caller's, as wide as its time.

use std::fmt::{self, Display};
use std::time::Duration;

use super::{Profile, milliseconds};
use crate::xml::Escaped;

/// In pixels.
const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 10.0;
const HEADING: f64 = 36.0;
const ROW: f64 = 18.0;
const NARROWEST: f64 = 0.3;
/// A little more than a character of 12 pixels takes in the usual monospaced fonts.
const COLUMN: f64 = 7.3;

pub(super) struct FlameGraph<'a>(pub &'a Profile);

/// Where a node is drawn, in time from the left and in rows from the bottom.
#[derive(Clone, Copy, Default)]
struct Extent {
    start: Duration,
    length: Duration,
    row: usize,
}

impl FlameGraph<'_> {
    /// Callees are in the order of their names, so that two profiles of one program look alike.
    fn lay_out(&self) -> Vec<Extent> {
        let Profile { nodes, entries } = self.0;
        let mut extents = vec![Extent::default(); nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            extents[index].length += node.own;
            let length = extents[index].length;
            node.parent.into_iter().for_each(|parent| extents[parent].length += length);
        }
        // A parent comes before its children, so it has its place by the time that they need it.
        let mut order = Vec::from_iter(0..nodes.len());
        order.sort_by_key(|&index| {
            let entry = &entries[nodes[index].entry];
            (nodes[index].parent, entry.name(), entry.0.span.range().start)
        });
        for siblings in order.chunk_by(|&a, &b| nodes[a].parent == nodes[b].parent) {
            let parent = nodes[siblings[0]].parent.map(|parent| extents[parent]);
            let (mut start, row) = parent.map_or((Duration::ZERO, 0), |it| (it.start, it.row + 1));
            for &index in siblings {
                (extents[index].start, extents[index].row) = (start, row);
                start += extents[index].length;
            }
        }
        extents
    }
}

impl Display for FlameGraph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = self.0.time();
        let pixels = |part: Duration| part.div_duration_f64(time) * (WIDTH - 2.0 * MARGIN);
        let mut boxes = Vec::from_iter(self.0.nodes.iter().zip(self.lay_out()));
        boxes.retain(|(_, extent)| pixels(extent.length) >= NARROWEST);
        let rows = boxes.iter().map(|(_, extent)| extent.row + 1).max().unwrap_or(0);
        let height = HEADING + ROW * rows as f64 + MARGIN;
        writeln!(
            f,
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="monospace" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="{MARGIN}" y="22" font-size="14">{:.0} ms in all. Width is time, and a procedure stands on its caller.</text>"#,
            milliseconds(time)
        )?;
        for (node, Extent { start, length, row }) in boxes {
            let entry = &self.0.entries[node.entry];
            let (x, width) = (MARGIN + pixels(start), pixels(length));
            let y = height - MARGIN - ROW * (row + 1) as f64;
            let (label, fill) = (entry.label(), colour(entry.name(), entry.span().is_some()));
            let place = entry.span().map_or(String::new(), |span| format!(" at {span}"));
            let (spent, share) = (milliseconds(length), 1e2 * length.div_duration_f64(time));
            let title = format!("{label}{place}: {spent:.0} ms, {share:.1}%");
            write!(f, "<g><title>{}</title>", Escaped(&title))?;
            write!(f, r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="{ROW}" "#)?;
            write!(f, r#"fill="{fill}" stroke="white" stroke-width="0.5"/>"#)?;
            // Only its place tells one nameless procedure from another.
            let label = if label.starts_with('(') { label + &place } else { label };
            if let Some(shown) = fitted(&label, ((width - 6.0) / COLUMN) as usize) {
                write!(
                    f,
                    r#"<text x="{:.1}" y="{}">{}</text>"#,
                    x + 3.0,
                    y + 13.0,
                    Escaped(&shown)
                )?;
            }
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

/// Warm for the user's procedures and cool for the rest, in a shade that goes by the name.
fn colour(name: &str, is_users: bool) -> String {
    let [a, b, ..] = crc32fast::hash(name.as_bytes()).to_le_bytes();
    let (a, b) = (a % 80, b % 50);
    let [red, green, blue] =
        if is_users { [250, 145 + a, 80 + b] } else { [140 + b, 185 + a / 2, 240] };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// As much of `label` as fits in so many columns, if that is worth showing.
fn fitted(label: &str, columns: usize) -> Option<String> {
    // All wide characters are beyond this one. To take a narrow one for wide only cuts a name early.
    let width = |c: char| if c < '\u{1100}' { 1 } else { 2 };
    if label.chars().map(width).sum::<usize>() <= columns {
        return Some(label.into());
    }
    let mut used = 0;
    let fitting = label.chars().take_while(|&c| {
        used += width(c);
        used < columns
    });
    (columns >= 3).then(|| fitting.chain(['…']).collect())
}
