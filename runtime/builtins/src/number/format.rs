//! Numbers as text with a fixed count of digits, in another radix, or grouped as en-US does.
//!
//! Every function takes a finite number.

/// Enough digits to write any `f64` exactly, before or after the point.
const EXACT_DIGITS: usize = 1100;

fn sign(number: f64) -> &'static str {
    if number < 0.0 { "-" } else { "" }
}

/// Cuts decimal `digits` to `count`, rounding a half up. Returns whether a new digit was put in front.
fn round_digits(digits: &mut Vec<u8>, count: usize) -> bool {
    let round_up = digits.get(count).is_some_and(|&next| next >= b'5');
    digits.resize(count, b'0');
    if !round_up {
        return false;
    }
    for digit in digits.iter_mut().rev() {
        if *digit < b'9' {
            *digit += 1;
            return false;
        }
        *digit = b'0';
    }
    digits.insert(0, b'1');
    true
}

fn ascii(digits: &[u8]) -> String {
    digits.iter().map(|&digit| char::from(digit)).collect()
}

/// Splits Rust's `1.25e3` into its digits and exponent.
fn split_scientific(text: &str) -> (Vec<u8>, i32) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    (mantissa.bytes().filter(u8::is_ascii_digit).collect(), exponent.parse().unwrap_or(0))
}

/// The first `count` significant digits and the power of ten of the first.
///
/// Rust rounds a tie to even and ECMAScript rounds it up, so this asks for one digit more, and for
/// all of them where that one cannot decide.
fn significant_digits(magnitude: f64, count: usize) -> (String, i32) {
    let (mut digits, mut exponent) = split_scientific(&format!("{magnitude:.count$e}"));
    if digits[count] == b'5' {
        (digits, exponent) = split_scientific(&format!("{magnitude:.EXACT_DIGITS$e}"));
    }
    exponent += i32::from(round_digits(&mut digits, count));
    (ascii(&digits[..count]), exponent)
}

/// Rounds plain decimal text to `places`, and returns its whole and fractional digits.
fn round_decimal(text: &str, places: usize) -> (String, String) {
    let whole_length = text.find('.').unwrap_or(text.len());
    let mut digits = text.bytes().filter(u8::is_ascii_digit).collect();
    round_digits(&mut digits, whole_length + places);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    (ascii(whole), ascii(fraction))
}

fn with_point(sign: &str, whole: &str, fraction: &str) -> String {
    [sign, whole, if fraction.is_empty() { "" } else { "." }, fraction].concat()
}

fn scientific(sign: &str, digits: &str, exponent: i32) -> String {
    format!("{}e{exponent:+}", with_point(sign, &digits[..1], &digits[1..]))
}

pub fn to_fixed(number: f64, places: usize) -> String {
    let mut text = format!("{:.*}", places + 1, number.abs());
    if text.ends_with('5') {
        text = format!("{:.EXACT_DIGITS$}", number.abs());
    }
    let (whole, fraction) = round_decimal(&text, places);
    with_point(sign(number), &whole, &fraction)
}

/// Without `places`, gives as many digits as identify the number.
pub fn to_exponential(number: f64, places: Option<usize>) -> String {
    let (digits, exponent) = match places {
        Some(places) => significant_digits(number.abs(), places + 1),
        None => {
            let (digits, exponent) = split_scientific(&format!("{:e}", number.abs()));
            (ascii(&digits), exponent)
        }
    };
    scientific(sign(number), &digits, exponent)
}

pub fn to_precision(number: f64, precision: usize) -> String {
    let (digits, exponent) = significant_digits(number.abs(), precision);
    if exponent < -6 || exponent >= precision as i32 {
        scientific(sign(number), &digits, exponent)
    } else if exponent < 0 {
        with_point(sign(number), "0", &("0".repeat((-exponent - 1) as usize) + &digits))
    } else {
        let (whole, fraction) = digits.split_at(exponent as usize + 1);
        with_point(sign(number), whole, fraction)
    }
}

/// The fractional digits of `magnitude`, up to where they tell it from its neighbours, and whether
/// rounding them carried into the whole part.
fn radix_fraction(magnitude: f64, radix: u32) -> (Vec<u32>, bool) {
    let base = f64::from(radix);
    let mut rest = magnitude.fract();
    let mut tolerance = (0.5 * (magnitude.next_up() - magnitude)).max(0f64.next_up());
    let mut digits = Vec::new();
    while rest >= tolerance {
        rest *= base;
        tolerance *= base;
        let digit = rest as u32;
        digits.push(digit);
        rest -= f64::from(digit);
        let nearer_to_next = rest > 0.5 || (rest == 0.5 && digit % 2 == 1);
        if nearer_to_next && rest + tolerance > 1.0 {
            while let Some(last) = digits.pop() {
                if last + 1 < radix {
                    digits.push(last + 1);
                    return (digits, false);
                }
            }
            return (digits, true);
        }
    }
    (digits, false)
}

pub fn to_radix(number: f64, radix: u32) -> String {
    let base = f64::from(radix);
    let (fraction, carry) = radix_fraction(number.abs(), radix);
    let mut rest = number.abs().trunc() + f64::from(u8::from(carry));
    let mut whole = Vec::new();
    // Digits below the number's precision are written as zeros.
    while rest / base >= 2f64.powi(53) {
        rest /= base;
        whole.push(0);
    }
    loop {
        let digit = rest % base;
        whole.push(digit as u32);
        rest = (rest - digit) / base;
        if rest <= 0.0 {
            break;
        }
    }
    whole.reverse();
    let spell = |digits: &[u32]| -> String {
        digits.iter().filter_map(|&digit| char::from_digit(digit, radix)).collect()
    };
    with_point(sign(number), &spell(&whole), &spell(&fraction))
}

/// Puts a comma between each three digits.
pub fn group_thousands(digits: &str) -> String {
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// Rounds the number's shortest decimal form, as ICU does, so 1.005 becomes 1.01.
pub fn to_en_us(number: f64, least_places: usize, most_places: usize, grouping: bool) -> String {
    let (whole, fraction) = round_decimal(&number.abs().to_string(), most_places);
    let places = fraction.trim_end_matches('0').len().max(least_places);
    let whole = if grouping { group_thousands(&whole) } else { whole };
    with_point(if number.is_sign_negative() { "-" } else { "" }, &whole, &fraction[..places])
}
