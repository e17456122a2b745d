//! How BigInts are stored. Their arithmetic is a separate part, linked only where it is used.

use std::cmp::Ordering;

use crate::heap::{CellRef, Header, Kind};
use crate::{JsString, NumericOp, Realm, Result, Units};

const NEGATIVE: u8 = 1;
/// 2³⁰ bits, as in V8.
pub const MAX_BIGINT_LIMBS: usize = 1 << 24;

/// A sign and a magnitude. `==` compares identity; see [`BigInt::compare`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct BigInt(pub(crate) CellRef);

/// What the operators need from the BigInt library.
pub struct BigIntOps {
    pub binary: fn(&mut Realm, NumericOp, BigInt, BigInt) -> Result<BigInt>,
    pub to_decimal: fn(&mut Realm, BigInt) -> Result<JsString>,
    /// StringToBigInt.
    pub parse: fn(&mut Realm, Units) -> Result<Option<BigInt>>,
    /// `None` if the number is NaN.
    pub compare_to_number: fn(BigInt, f64) -> Option<Ordering>,
}

impl BigInt {
    pub fn is_negative(self) -> bool {
        self.0.header().has_flag(NEGATIVE)
    }

    pub fn is_zero(self) -> bool {
        self.limbs().is_empty()
    }

    /// The magnitude, least significant limb first, with no leading zero.
    pub fn limbs(self) -> &'static [u64] {
        let count = self.0.header().length.get() as usize;
        // SAFETY: `new_bigint` wrote this many limbs, which never change.
        unsafe { std::slice::from_raw_parts(self.0.field(size_of::<Header>()), count) }
    }

    /// The value modulo 2⁶⁴.
    pub fn to_wrapped_u64(self) -> u64 {
        let low = self.limbs().first().copied().unwrap_or(0);
        if self.is_negative() { low.wrapping_neg() } else { low }
    }

    pub fn compare(self, other: BigInt) -> Ordering {
        let (left, right) = (self.limbs(), other.limbs());
        let magnitude = left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()));
        let same_sign = if self.is_negative() { magnitude.reverse() } else { magnitude };
        other.is_negative().cmp(&self.is_negative()).then(same_sign)
    }
}

impl Realm {
    /// Leading zero limbs are dropped.
    pub fn new_bigint(&mut self, negative: bool, limbs: &[u64]) -> Result<BigInt> {
        if limbs.len() > MAX_BIGINT_LIMBS {
            return Err(self.range_error("Maximum BigInt size exceeded"));
        }
        Ok(self.copy_limbs(negative, limbs))
    }

    pub fn bigint_from_i128(&mut self, number: i128) -> BigInt {
        let magnitude = number.unsigned_abs();
        self.copy_limbs(number < 0, &[magnitude as u64, (magnitude >> 64) as u64])
    }

    fn copy_limbs(&mut self, negative: bool, limbs: &[u64]) -> BigInt {
        let count = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
        let header =
            Header::new(Kind::BigInt, if negative && count > 0 { NEGATIVE } else { 0 }, 0, count as u32);
        let cell = self.allocate(size_of::<Header>() + count * 8, header);
        // SAFETY: the fresh cell has room for `count` limbs after its header.
        unsafe { cell.field::<u64>(size_of::<Header>()).copy_from_nonoverlapping(limbs.as_ptr(), count) };
        BigInt(cell)
    }

    pub fn set_bigint_ops(&mut self, ops: &'static BigIntOps) {
        self.bigint_ops = Some(ops);
    }

    pub(crate) fn parse_bigint(&mut self, text: JsString) -> Result<Option<BigInt>> {
        let units = text.units(self);
        (self.bigint_ops()?.parse)(self, units)
    }

    pub(crate) fn bigint_ops(&mut self) -> Result<&'static BigIntOps> {
        self.bigint_ops.ok_or_else(|| self.type_error("BigInt is not linked: build with --link all"))
    }
}
