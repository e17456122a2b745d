//! The usual cases of writing a number, in integer arithmetic and with no allocation. Each gives `None` where that
//! would not be exact.

use crate::support::*;

/// Room for 64 binary digits and a sign.
const CAPACITY: usize = 65;
/// A mantissa times a greater power of ten could overflow a `u128`.
const MOST_SCALE: u32 = 22;

/// Text that is written from its end.
pub struct Digits {
    bytes: [u8; CAPACITY],
    start: usize,
}

impl Digits {
    const EMPTY: Digits = Digits { bytes: [0; CAPACITY], start: CAPACITY };

    #[inline]
    fn put(&mut self, byte: u8) {
        self.start -= 1;
        self.bytes[self.start] = byte;
    }

    /// Writes a number with its last `places` digits behind a point.
    fn decimal(mut self, negative: bool, mut rest: u64, places: usize) -> Digits {
        for position in 0.. {
            if position == places && places > 0 {
                self.put(b'.');
            }
            self.put(b'0' + (rest % 10) as u8);
            rest /= 10;
            if rest == 0 && position >= places {
                break;
            }
        }
        self.signed(negative)
    }

    fn signed(mut self, negative: bool) -> Digits {
        if negative {
            self.put(b'-');
        }
        self
    }

    pub fn finish(&self, cx: &mut Realm) -> Result<Value> {
        units_value(cx, Units::Latin1(&self.bytes[self.start..]))
    }
}

pub fn whole(negative: bool, mut magnitude: u64, radix: u32) -> Digits {
    let (mut text, radix) = (Digits::EMPTY, u64::from(radix));
    if radix == 10 {
        return text.decimal(negative, magnitude, 0);
    }
    loop {
        let rest =
            if radix.is_power_of_two() { magnitude >> radix.trailing_zeros() } else { magnitude / radix };
        text.put(b"0123456789abcdefghijklmnopqrstuvwxyz"[(magnitude - rest * radix) as usize]);
        magnitude = rest;
        if magnitude == 0 {
            return text.signed(negative);
        }
    }
}

/// The magnitude times a power of ten, with its fraction dropped and rounded a half up.
fn scaled(number: f64, power: i32) -> Option<(u64, u64)> {
    let bits = number.abs().to_bits();
    // This leaves out zero, subnormal numbers and those that are not finite.
    let shift = 1075_u64.checked_sub(bits >> 52).filter(|shift| (1..128).contains(shift))?;
    let mantissa = u128::from(bits & ((1 << 52) - 1) | 1 << 52);
    let scale = 10_u128.pow(Some(power.unsigned_abs()).filter(|&power| power <= MOST_SCALE)?);
    let doubled =
        if power < 0 { (mantissa >> (shift - 1)) / scale } else { (mantissa * scale) >> (shift - 1) };
    u64::try_from(doubled).ok().map(|doubled| (doubled / 2, doubled.div_ceil(2)))
}

pub fn fixed(number: f64, places: usize) -> Option<Digits> {
    let (_, rounded) = scaled(number, places as i32)?;
    Some(Digits::EMPTY.decimal(number < 0.0, rounded, places))
}

/// The first `count` significant digits, and the power of ten of the first.
fn significant(number: f64, count: usize) -> Option<(u64, i32)> {
    let least = 10_u64.checked_pow(count as u32)? / 10;
    // It is right or one too small: 78,913 / 2¹⁸ is just under log₁₀ 2.
    let guess = (((number.abs().to_bits() >> 52) as i32 - 1023) * 78_913) >> 18;
    [guess, guess + 1].into_iter().find_map(|exponent| {
        let (cut, rounded) = scaled(number, count as i32 - 1 - exponent)?;
        let found = if rounded == least * 10 { (least, exponent + 1) } else { (rounded, exponent) };
        (least..least * 10).contains(&cut).then_some(found)
    })
}

fn scientific(negative: bool, (digits, exponent): (u64, i32), places: usize) -> Digits {
    let mut text = Digits::EMPTY.decimal(false, exponent.unsigned_abs().into(), 0);
    text.put(if exponent < 0 { b'-' } else { b'+' });
    text.put(b'e');
    text.decimal(negative, digits, places)
}

pub fn exponential(number: f64, places: usize) -> Option<Digits> {
    Some(scientific(number < 0.0, significant(number, places + 1)?, places))
}

pub fn precision(number: f64, count: usize) -> Option<Digits> {
    let (digits, exponent) = significant(number, count)?;
    Some(match (-6..count as i32).contains(&exponent) {
        true => Digits::EMPTY.decimal(number < 0.0, digits, (count as i32 - 1 - exponent) as usize),
        false => scientific(number < 0.0, (digits, exponent), count - 1),
    })
}
