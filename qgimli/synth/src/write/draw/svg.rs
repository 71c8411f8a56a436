//! A diagram as SVG. It brings its own background, so it reads on light and dark pages.

use super::diagram::{Diagram, Symbol};
use super::wires::Name;
use crate::write::escape;

const ROW: usize = 28;
const COLUMN: usize = 38;
const MARGIN: usize = 68;
const TOP: usize = 56;
const INK: &str = "#1f2328";
const PAPER: &str = "#ffffff";

pub fn render(diagram: &Diagram) -> String {
    let right = MARGIN + COLUMN * diagram.columns;
    // The title needs about seven units per character.
    let width = (right + MARGIN).max(7 * diagram.title.len() + 32);
    let height = TOP + ROW * diagram.rows.len();
    let y_of = |row: usize| TOP + ROW * row;
    let title = escape::markup(&diagram.title);

    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let font = format!(r#"font-family="sans-serif" font-size="14" fill="{INK}""#);
    let mut shapes = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" {font}>"#),
        format!("<title>{title}</title>"),
        format!(r#"<rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>"#),
        format!(r#"<text x="16" y="24" font-size="12">{title}</text>"#),
    ];
    for (row, wire) in diagram.rows.iter().enumerate() {
        let y = y_of(row);
        shapes.push(format!(r##"<path d="M{MARGIN} {y}H{right}" stroke="#8c959f"/>"##));
        shapes.push(name(&wire.names[0], MARGIN - 8, y, "end"));
        shapes.push(name(&wire.names[1], right + 8, y, "start"));
    }
    for placed in &diagram.placed {
        let x = MARGIN + COLUMN * placed.column + COLUMN / 2;
        if placed.top < placed.bottom {
            shapes.push(stroke(&format!("M{x} {}V{}", y_of(placed.top), y_of(placed.bottom))));
        }
        shapes.extend(placed.symbols.iter().map(|(row, shape)| symbol(shape, x, y_of(*row))));
    }
    shapes.push("</svg>\n".to_owned());
    shapes.join("\n")
}

fn stroke(path: &str) -> String {
    format!(r#"<path d="{path}" stroke="{INK}" stroke-width="1.5" fill="none"/>"#)
}

fn name(name: &Name, x: usize, y: usize, anchor: &str) -> String {
    let prime = if name.primed { "′" } else { "" };
    let subscript = format!(r#"<tspan dy="4" font-size="10">{}</tspan>"#, name.subscript);
    format!(
        r#"<text x="{x}" y="{}" text-anchor="{anchor}">{}{prime}{subscript}</text>"#,
        y + 4,
        name.letter
    )
}

fn symbol(symbol: &Symbol, x: usize, y: usize) -> String {
    let outline = format!(r#"fill="{PAPER}" stroke="{INK}" stroke-width="1.5""#);
    match symbol {
        Symbol::Control => format!(r#"<circle cx="{x}" cy="{y}" r="4"/>"#),
        Symbol::Target => {
            format!(r#"<circle cx="{x}" cy="{y}" r="9" {outline}/>"#)
                + &stroke(&format!("M{x} {y}m-9 0h18m-9 -9v18"))
        }
        Symbol::Cross => stroke(&format!("M{x} {y}m-6 -6l12 12m0 -12l-12 12")),
        Symbol::Boxed(label) => {
            let (half, size) = if label.chars().count() > 2 { (17, 10) } else { (11, 13) };
            let frame = format!(
                r#"<rect x="{}" y="{}" width="{}" height="22" rx="3" {outline}/>"#,
                x - half,
                y - 11,
                2 * half
            );
            frame
                + &format!(
                    r#"<text x="{x}" y="{}" font-size="{size}" text-anchor="middle">{}</text>"#,
                    y + 4,
                    escape::markup(label)
                )
        }
    }
}
