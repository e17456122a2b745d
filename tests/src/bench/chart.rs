//! Draws speeds relative to Node as an SVG bar chart.

use std::fmt::Write;

const LABEL_WIDTH: f64 = 110.0;
/// The length of a bar that is as fast as Node. Faster ones stop at `LONGEST` times that.
const NODE_WIDTH: f64 = 380.0;
const LONGEST: f64 = 1.4;
const BAR_HEIGHT: f64 = 10.0;
const GAP: f64 = 9.0;
const TOP: f64 = 56.0;
const COLORS: [&str; 4] = ["#d9622b", "#8c2f0b", "#7f8fa6", "#bcc5d3"];

/// Each row has a name, and a speed for each of the series.
pub fn draw(title: &str, series: &[&str], rows: &[(&str, Vec<f64>)]) -> String {
    let row_height = series.len() as f64 * BAR_HEIGHT + GAP;
    let (width, height) =
        (LABEL_WIDTH + NODE_WIDTH * LONGEST + 50.0, TOP + rows.len() as f64 * row_height + 16.0);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' width='{width}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n<text x='8' y='20' font-size='14'>{title}</text>\n"
    );
    let colors = || COLORS.iter().cycle();
    for (index, (name, color)) in series.iter().zip(colors()).enumerate() {
        let x = LABEL_WIDTH + index as f64 * 130.0;
        let _ = writeln!(
            svg,
            "<rect x='{x}' y='32' width='10' height='10' fill='{color}'/><text x='{}' y='41'>{name}</text>",
            x + 14.0
        );
    }
    let node = LABEL_WIDTH + NODE_WIDTH;
    let _ = writeln!(svg, "<path d='M{node} {TOP}V{}' stroke='#333' stroke-dasharray='3'/>", height - 18.0);
    let _ = writeln!(svg, "<text x='{node}' y='{}' text-anchor='middle'>Node</text>", height - 5.0);
    for (index, (name, speeds)) in rows.iter().enumerate() {
        let top = TOP + index as f64 * row_height;
        let _ = writeln!(
            svg,
            "<text x='{}' y='{}' text-anchor='end'>{name}</text>",
            LABEL_WIDTH - 8.0,
            top + row_height / 2.0
        );
        for (position, (speed, color)) in speeds.iter().zip(colors()).enumerate() {
            let (y, length) = (top + position as f64 * BAR_HEIGHT, speed.min(LONGEST) * NODE_WIDTH);
            let _ = write!(
                svg,
                "<rect x='{LABEL_WIDTH}' y='{y}' width='{length:.1}' height='{}' fill='{color}'/>",
                BAR_HEIGHT - 1.0
            );
            let _ = writeln!(
                svg,
                "<text x='{:.1}' y='{}' font-size='9'>{speed:.2}</text>",
                LABEL_WIDTH + length + 3.0,
                y + 8.0
            );
        }
    }
    svg + "</svg>\n"
}
