//! `Date.parse`: the ISO format, then the informal ones that Node accepts.

use super::calendar::{
    DAY, Fields, HOUR, MILLISECOND, MINUTE, MONTH, MONTH_NAMES, MS_PER_HOUR, MS_PER_MINUTE, SECOND, YEAR,
    compose,
};

pub struct ParsedDate {
    /// What the clock showed, as a time value.
    pub clock: f64,
    /// How far that clock is ahead of UTC. `None` means local time.
    pub offset: Option<f64>,
}

pub fn parse(text: &[u8]) -> Option<ParsedDate> {
    let (fields, offset) = parse_iso(Cursor(text)).or_else(|| Informal::default().parse(Cursor(text)))?;
    let [_, month, day, hour, minute, second, ms] = fields;
    let is_day_end = hour == 24.0 && minute + second + ms == 0.0;
    let in_range = (0.0..12.0).contains(&month)
        && (1.0..=31.0).contains(&day)
        && (hour < 24.0 || is_day_end)
        && minute < 60.0
        && second < 60.0;
    in_range.then(|| ParsedDate { clock: compose(fields), offset })
}

/// The text not yet read.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn eat(&mut self, choices: &[u8]) -> bool {
        let found = self.0.first().is_some_and(|byte| choices.contains(byte));
        if found {
            self.0 = &self.0[1..];
        }
        found
    }

    fn take_while(&mut self, accept: fn(&u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(self.0.iter().take_while(|byte| accept(byte)).count());
        self.0 = rest;
        taken
    }

    fn sign(&mut self) -> Option<f64> {
        if self.eat(b"-") { Some(-1.0) } else { self.eat(b"+").then_some(1.0) }
    }

    /// A run of digits: its value and its length.
    fn number(&mut self) -> Option<(f64, usize)> {
        let digits = self.take_while(u8::is_ascii_digit);
        (!digits.is_empty()).then(|| (value_of(digits), digits.len()))
    }

    fn fixed(&mut self, length: usize) -> Option<f64> {
        self.number().filter(|number| number.1 == length).map(|number| number.0)
    }

    fn milliseconds(&mut self) -> Option<f64> {
        let digits = self.take_while(u8::is_ascii_digit);
        let kept = digits.len().min(3);
        (kept > 0).then(|| value_of(&digits[..kept]) * 10f64.powi(3 - kept as i32))
    }

    /// `hh`, `hhmm` or `hh:mm`, in milliseconds.
    fn offset(&mut self) -> Option<f64> {
        let (hours, minutes) = match self.number()? {
            (hours, 1 | 2) if self.eat(b":") => (hours, self.number()?.0),
            (hours, 1 | 2) => (hours, 0.0),
            (both, 3 | 4) => ((both / 100.0).floor(), both % 100.0),
            _ => return None,
        };
        (hours < 24.0 && minutes < 60.0).then_some(hours * MS_PER_HOUR + minutes * MS_PER_MINUTE)
    }
}

fn value_of(digits: &[u8]) -> f64 {
    digits.iter().fold(0.0, |value, digit| value * 10.0 + f64::from(digit - b'0'))
}

fn parse_iso(mut text: Cursor) -> Option<(Fields, Option<f64>)> {
    let mut fields = [0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0];
    fields[YEAR] = match text.sign() {
        Some(sign) => sign * text.fixed(6)?,
        None => text.fixed(4)?,
    };
    if fields[YEAR] == 0.0 && fields[YEAR].is_sign_negative() {
        fields[YEAR] = f64::NAN;
    }
    if text.eat(b"-") {
        fields[MONTH] = text.fixed(2)? - 1.0;
        if text.eat(b"-") {
            fields[DAY] = text.fixed(2)?;
        }
    }
    let mut offset = Some(0.0);
    if text.eat(b"Tt") {
        fields[HOUR] = text.fixed(2)?;
        fields[MINUTE] = text.eat(b":").then(|| text.fixed(2))??;
        if text.eat(b":") {
            fields[SECOND] = text.fixed(2)?;
            if text.eat(b".") {
                fields[MILLISECOND] = text.milliseconds()?;
            }
        }
        offset = match text.sign() {
            Some(_) if text.0.len() < 4 => return None,
            Some(sign) => Some(sign * text.offset()?),
            None => text.eat(b"Zz").then_some(0.0),
        };
    }
    text.0.is_empty().then_some((fields, offset))
}

/// The pieces of a date such as `Feb 3 2001 4:05 PM EST` or `2/3/2001`, in whatever order they come.
#[derive(Default)]
struct Informal {
    date_numbers: Vec<f64>,
    named_month: Option<usize>,
    /// Hour, minute, second and millisecond.
    time: Option<[f64; 4]>,
    offset: Option<f64>,
}

impl Informal {
    fn parse(mut self, mut text: Cursor) -> Option<(Fields, Option<f64>)> {
        let mut previous = b' ';
        while let Some(&next) = text.0.first() {
            let follows_time = self.time.is_some() || self.offset.is_some();
            match next {
                b'0'..=b'9' => self.number(&mut text)?,
                b'+' | b'-' if follows_time => self.offset = Some(text.sign()? * text.offset()?),
                // A year before year 0, as `toString` and `toUTCString` write it.
                b'-' if previous == b' ' && self.named_month.is_some() && self.date_numbers.len() == 1 => {
                    let sign = text.sign()?;
                    self.date_numbers.extend(text.number().map(|year| sign * year.0));
                }
                b'(' => drop(text.take_while(|&byte| byte != b')')),
                _ if next.is_ascii_alphabetic() => self.word(text.take_while(u8::is_ascii_alphabetic))?,
                _ => text.0 = &text.0[1..],
            }
            previous = next;
        }
        let (year, month, day) = self.date()?;
        let [hour, minute, second, ms] = self.time.unwrap_or_default();
        Some(([year, month, day, hour, minute, second, ms], self.offset))
    }

    fn number(&mut self, text: &mut Cursor) -> Option<()> {
        let (number, _) = text.number()?;
        if !text.eat(b":") {
            self.date_numbers.push(number);
            return Some(());
        }
        let mut time = [number, text.number()?.0, 0.0, 0.0];
        if text.eat(b":") {
            time[2] = text.number()?.0;
            if text.eat(b".") {
                time[3] = text.milliseconds()?;
            }
        }
        self.time.replace(time).is_none().then_some(())
    }

    fn word(&mut self, word: &[u8]) -> Option<()> {
        let word = word.to_ascii_lowercase();
        let names_it = |name: &&str| word.len() >= 3 && name.as_bytes()[..3].eq_ignore_ascii_case(&word[..3]);
        if let Some(month) = MONTH_NAMES.iter().position(names_it) {
            self.named_month = Some(month);
            return Some(());
        }
        let hours = match &word[..] {
            b"am" | b"pm" => {
                let hour = &mut self.time.as_mut().filter(|time| time[0] <= 12.0)?[0];
                *hour = *hour % 12.0 + if word == b"pm" { 12.0 } else { 0.0 };
                return Some(());
            }
            b"z" | b"ut" | b"utc" | b"gmt" => 0.0,
            b"edt" => -4.0,
            b"est" | b"cdt" => -5.0,
            b"cst" | b"mdt" => -6.0,
            b"mst" | b"pdt" => -7.0,
            b"pst" => -8.0,
            // Other words, such as weekdays, may only come before the numbers.
            _ => return (self.date_numbers.is_empty() && self.time.is_none()).then_some(()),
        };
        self.offset = Some(hours * MS_PER_HOUR);
        Some(())
    }

    fn date(&self) -> Option<(f64, f64, f64)> {
        let is_day = |number: f64| (1.0..=31.0).contains(&number);
        let (year, month, day) =
            match (self.named_month.map(|month| month as f64 + 1.0), &self.date_numbers[..]) {
                (Some(month), &[day]) if is_day(day) => (1.0, month, day),
                (Some(month), &[year]) => (year, month, 1.0),
                (Some(month), &[day, year]) if is_day(day) => (year, month, day),
                (Some(month), &[year, day]) => (year, month, day),
                (None, &[month]) if is_day(month) => (1.0, month, 1.0),
                (None, &[year]) => (year, 1.0, 1.0),
                (None, &[month, day]) if is_day(month) => (1.0, month, day),
                (None, &[year, month]) => (year, month, 1.0),
                (None, &[month, day, year]) if is_day(month) => (year, month, day),
                (None, &[year, month, day]) => (year, month, day),
                _ => return None,
            };
        let century = match year as i64 {
            0..50 => 2000.0,
            50..100 => 1900.0,
            _ => 0.0,
        };
        Some((century + year, month - 1.0, day))
    }
}
