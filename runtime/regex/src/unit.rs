//! The two widths of text.

/// Shorter text is searched unit by unit, as a call of `memchr` costs as much as that.
const SHORTEST_VECTORISED: usize = 12;

/// A Latin-1 or UTF-16 code unit.
pub trait Unit: Copy + Eq + Into<u16> + 'static {
    const IS_WIDE: bool;

    fn as_latin1(text: &[Self]) -> Option<&[u8]>;

    /// The position of the first unit that is one of three, which need not differ.
    fn find_any(text: &[Self], wanted: [u16; 3]) -> Option<usize>;
}

impl Unit for u8 {
    const IS_WIDE: bool = false;

    #[inline(always)]
    fn as_latin1(text: &[u8]) -> Option<&[u8]> {
        Some(text)
    }

    /// The wanted units must be in Latin-1.
    #[inline]
    fn find_any(text: &[u8], wanted: [u16; 3]) -> Option<usize> {
        let [a, b, c] = wanted.map(|unit| unit as u8);
        if text.len() < SHORTEST_VECTORISED {
            text.iter().position(|&unit| unit == a || unit == b || unit == c)
        } else if a == b && b == c {
            memchr::memchr(a, text)
        } else {
            memchr::memchr3(a, b, c, text)
        }
    }
}

impl Unit for u16 {
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn as_latin1(_: &[u16]) -> Option<&[u8]> {
        None
    }

    #[inline]
    fn find_any(text: &[u16], [a, b, c]: [u16; 3]) -> Option<usize> {
        if a == b && b == c {
            return position(text, |unit| unit == a);
        }
        position(text, |unit| (unit == a) | (unit == b) | (unit == c))
    }
}

/// As `Iterator::position`, for a test with no branch in it, which LLVM then does on a chunk at a time.
#[inline(always)]
pub fn position<T: Copy>(items: &[T], is_wanted: impl Fn(T) -> bool) -> Option<usize> {
    let lacks = |chunk: &&[T; 16]| !chunk.iter().fold(false, |found, &item| found | is_wanted(item));
    let skipped = 16 * items.as_chunks().0.iter().take_while(lacks).count();
    Some(skipped + items[skipped..].iter().position(|&item| is_wanted(item))?)
}

#[inline(always)]
pub fn unit_at<U: Unit>(text: &[U], at: usize) -> Option<u16> {
    text.get(at).map(|&unit| unit.into())
}

pub fn combine(lead: u32, trail: u32) -> Option<u32> {
    let is_pair = (0xD800..0xDC00).contains(&lead) && (0xDC00..0xE000).contains(&trail);
    is_pair.then(|| 0x10000 + ((lead & 0x3FF) << 10 | trail & 0x3FF))
}

#[inline]
fn pair_at<U: Unit>(text: &[U], at: usize) -> Option<u32> {
    combine(unit_at(text, at)?.into(), unit_at(text, at + 1)?.into())
}

#[inline]
pub fn splits_pair<U: Unit>(text: &[U], at: usize) -> bool {
    U::IS_WIDE && pair_at(text, at.wrapping_sub(1)).is_some()
}

/// The character that starts at a position, or that ends there, and the position on its other side.
#[inline]
pub fn character<U: Unit>(text: &[U], at: usize, backward: bool, pairs: bool) -> Option<(u32, usize)> {
    let across = |width: usize| if backward { at.wrapping_sub(width) } else { at + width };
    let first = |width: usize| if backward { across(width) } else { at };
    match pair_at(text, first(2)).filter(|_| pairs) {
        Some(code) => Some((code, across(2))),
        None => Some((unit_at(text, first(1))?.into(), across(1))),
    }
}
