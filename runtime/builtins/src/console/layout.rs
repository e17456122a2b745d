//! Arranges an object's already formatted entries on lines, as Node's `util.inspect` does.

use unicode_width::UnicodeWidthStr;

use super::style::{Color, Style};

/// The space and comma between two entries.
const SEPARATOR_WIDTH: usize = 2;

/// An object, ready to be laid out.
#[derive(Default)]
pub struct Block {
    /// What stands for the object itself, such as `[Function: f]`, before its properties.
    pub base: String,
    /// The name and opening bracket.
    pub open: String,
    pub close: &'static str,
    pub entries: Vec<String>,
}

/// How the entries of a list can share lines.
#[derive(Clone, Copy)]
pub struct Columns {
    pub right_aligned: bool,
    /// The last entry, such as `... 5 more items`, gets a line of its own.
    pub last_apart: bool,
}

fn length(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

/// The columns that `text` takes in a terminal.
pub fn width(style: &Style, text: &str) -> usize {
    style.visible(text).map(UnicodeWidthStr::width).sum()
}

/// Puts `_` between thousands and between thousandths. A number with an exponent stays as it is.
pub fn group_digits(number: &str) -> String {
    if number.contains(char::is_alphabetic) {
        return number.to_owned();
    }
    let (point, mut text) = (number.find('.').unwrap_or(number.len()), String::new());
    for (index, digit) in number.char_indices() {
        let distance = if index > point { index - point - 1 } else { point - index };
        if distance > 0 && distance % 3 == 0 && text.ends_with(|last: char| last.is_ascii_digit()) {
            text.push('_');
        }
        text.push(digit);
    }
    text
}

impl Block {
    pub fn render(
        mut self,
        style: &Style,
        indentation: usize,
        shallow: bool,
        columns: Option<Columns>,
    ) -> String {
        if style.hanging {
            return self.render_hanging(style, indentation);
        }
        let rows = columns
            .filter(|_| self.entries.len() > 6)
            .and_then(|columns| self.rows(style, indentation, columns));
        let one_line = shallow && rows.is_none() && self.fits_on_a_line(style, indentation);
        let Block { base, open, close, entries } = &mut self;
        if !base.is_empty() {
            base.push(' ');
        }
        if one_line {
            return format!("{base}{open} {} {close}", entries.join(", "));
        }
        let newline = format!("\n{}", " ".repeat(indentation));
        let body = rows.as_ref().unwrap_or(entries).join(&format!(",{newline}  "));
        format!("{base}{open}{newline}  {body}{newline}{close}")
    }

    fn render_hanging(self, style: &Style, indentation: usize) -> String {
        let Block { base, open, close, entries } = &self;
        let total: usize = entries.iter().map(|entry| width(style, entry) + 1).sum();
        let fits = total <= style.line_width && !base.contains('\n');
        let gap = if fits { " ".to_owned() } else { format!("\n{}", " ".repeat(indentation + 2)) };
        let first_gap = if base.is_empty() && open.len() == 1 { " " } else { &gap };
        let space = if base.is_empty() { "" } else { " " };
        format!("{open}{space}{base}{first_gap}{} {close}", entries.join(&format!(",{gap}")))
    }

    fn fits_on_a_line(&self, style: &Style, indentation: usize) -> bool {
        let length = |text: &str| style.visible(text).map(length).sum::<usize>();
        const MARGIN: usize = 10;
        let entries: usize = self.entries.iter().map(|entry| length(entry) + SEPARATOR_WIDTH).sum();
        indentation + length(&self.base) + length(&self.open) + entries + MARGIN <= style.line_width
            && !self.entries.iter().chain([&self.base]).any(|text| text.contains('\n'))
    }

    /// Groups short entries of similar width into a roughly square table.
    fn rows(&self, style: &Style, indentation: usize, columns: Columns) -> Option<Vec<String>> {
        let (cells, apart) = self.entries.split_at(self.entries.len() - usize::from(columns.last_apart));
        let width = |cell: &String| width(style, cell);
        let widths: Vec<usize> = cells.iter().map(width).collect();
        let count = column_count(style, &widths, self.entries.len(), indentation)?;
        let column_widths: Vec<usize> = (0..count)
            .map(|column| widths.iter().skip(column).step_by(count).copied().max().unwrap_or(0))
            .collect();
        let rows = cells.chunks(count).map(|row| {
            let mut line = String::new();
            for (column, cell) in row.iter().enumerate() {
                let padding = " ".repeat(column_widths[column] - width(cell));
                let separator = if column + 1 < row.len() { ", " } else { "" };
                line.extend(match columns.right_aligned {
                    true => [padding.as_str(), cell, separator],
                    false => [cell.as_str(), separator, if separator.is_empty() { "" } else { &padding }],
                });
            }
            line
        });
        Some(rows.chain(apart.iter().cloned()).collect())
    }
}

fn column_count(style: &Style, widths: &[usize], entries: usize, indentation: usize) -> Option<usize> {
    /// A character is about this many times as high as it is wide.
    const ASPECT: f64 = 2.5;
    let most_columns = (4 * style.compact_levels).min(15);
    let widest = widths.iter().max()? + SEPARATOR_WIDTH;
    let total = widths.iter().sum::<usize>() + SEPARATOR_WIDTH * widths.len();
    let is_even = total > 5 * widest || widest <= 6 + SEPARATOR_WIDTH;
    if 3 * widest + indentation >= style.line_width || !is_even {
        return None;
    }
    let slack = (widest as f64 - total as f64 / entries as f64).sqrt();
    let cell = (widest as f64 - 3.0 - slack).max(1.0);
    let square = ((ASPECT * cell * widths.len() as f64).sqrt() / cell).round() as usize;
    Some(square.min((style.line_width - indentation) / widest).min(most_columns)).filter(|&count| count > 1)
}

/// A string literal, in whichever quotes need no escape.
pub fn quote(units: &[u16]) -> String {
    let has = |character: u8| units.contains(&character.into());
    let has_placeholder = units.windows(2).any(|pair| pair == [u16::from(b'$'), u16::from(b'{')]);
    let mark = match () {
        () if !has(b'\'') => '\'',
        () if !has(b'"') => '"',
        () if !has(b'`') && !has_placeholder => '`',
        () => '\'',
    };
    let mut text = String::from(mark);
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok('\n') => text += "\\n",
            Ok('\t') => text += "\\t",
            Ok('\r') => text += "\\r",
            Ok('\x08') => text += "\\b",
            Ok('\x0C') => text += "\\f",
            Ok(character) if character == mark || character == '\\' => text.extend(['\\', character]),
            Ok(character) if character.is_control() => text += &format!("\\x{:02X}", character as u32),
            Ok(character) => text.push(character),
            Err(lone) => text += &format!("\\u{:x}", lone.unpaired_surrogate()),
        }
    }
    text.push(mark);
    text
}

/// As [`quote`], but a string too long for its line is split after each newline.
pub fn quote_wrapped(style: &Style, units: &[u16], indentation: usize) -> String {
    let quote = |units| style.paint(Color::String, quote(units));
    if style.hanging || units.len() <= 16 || units.len() + indentation + 4 <= style.line_width {
        return quote(units);
    }
    let lines: Vec<String> = units.split_inclusive(|&unit| unit == u16::from(b'\n')).map(quote).collect();
    lines.join(&format!(" +\n{}", " ".repeat(indentation + 2)))
}

/// Draws `console.table`'s grid. The first row is the heading.
pub fn table(rows: &[Vec<String>]) -> String {
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(widest).collect();
    let rule = |left: &str, joint: &str, right: &str| {
        let segments: Vec<String> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
        [left, &segments.join(joint), right].concat()
    };
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!(" {cell}{} │", " ".repeat(width - cell.width())));
        format!("│{}", cells.collect::<String>())
    };
    let mut lines = vec![rule("┌", "┬", "┐"), line(&rows[0]), rule("├", "┼", "┤")];
    lines.extend(rows[1..].iter().map(line));
    lines.push(rule("└", "┴", "┘"));
    lines.join("\n")
}
