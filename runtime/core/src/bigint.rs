//! How BigInts are stored. Their arithmetic is a separate part, linked only where it is used.

use std::cmp::Ordering;

use crate::heap::{CellRef, Header, Kind};
use crate::{JsString, NumericOp, Realm, Result, Units, Value};

const NEGATIVE: u8 = 1;
/// 2³⁰ bits, as in V8.
pub const MAX_BIGINT_LIMBS: usize = 1 << 24;

/// A sign and a magnitude. `==` compares identity; see [`BigInt::compare`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct BigInt(pub(crate) CellRef);

/// What the operators need from the BigInt library.
pub struct BigIntOps {
    pub binary: fn(&mut Realm, NumericOp, BigInt, BigInt) -> Result<Value>,
    pub to_decimal: fn(&mut Realm, BigInt) -> Result<JsString>,
    /// StringToBigInt.
    pub parse: fn(&mut Realm, Units) -> Result<Option<BigInt>>,
    /// `None` if the number is NaN.
    pub compare_to_number: fn(BigInt, f64) -> Option<Ordering>,
}

impl BigInt {
    #[inline]
    pub fn is_negative(self) -> bool {
        self.0.header().has_flag(NEGATIVE)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.limbs().is_empty()
    }

    /// The magnitude, least significant limb first, with no leading zero.
    #[inline]
    pub fn limbs(self) -> &'static [u64] {
        let count = self.0.header().length.get() as usize;
        // SAFETY: the cell was made with this many limbs, which never change.
        unsafe { std::slice::from_raw_parts(self.0.field(size_of::<Header>()), count) }
    }

    /// The value modulo 2⁶⁴.
    #[inline]
    pub fn to_wrapped_u64(self) -> u64 {
        let low = self.limbs().first().copied().unwrap_or(0);
        if self.is_negative() { low.wrapping_neg() } else { low }
    }

    #[inline]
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
        self.bigint_with(negative, limbs.len(), |target| target.copy_from_slice(limbs))
    }

    /// A BigInt of at most `count` limbs, which `fill` writes over zeros.
    #[inline]
    pub fn bigint_with(
        &mut self,
        negative: bool,
        count: usize,
        fill: impl FnOnce(&mut [u64]),
    ) -> Result<BigInt> {
        let too_big = |cx: &mut Realm| cx.range_error("Maximum BigInt size exceeded");
        // A carry may have been given a limb that stays empty.
        if count > MAX_BIGINT_LIMBS + 1 {
            return Err(too_big(self));
        }
        let cell = self.allocate(size_of::<Header>() + count * 8, Header::new(Kind::BigInt, 0, 0, 0));
        // SAFETY: the fresh cell has room for `count` limbs after its header, and nothing else refers to it.
        let limbs = unsafe {
            cell.field::<u64>(size_of::<Header>()).write_bytes(0, count);
            std::slice::from_raw_parts_mut(cell.field(size_of::<Header>()), count)
        };
        fill(limbs);
        let used = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
        cell.header().length.set(used as u32);
        cell.header().set_flag(NEGATIVE, negative && used > 0);
        if used > MAX_BIGINT_LIMBS { Err(too_big(self)) } else { Ok(BigInt(cell)) }
    }

    #[inline]
    pub fn bigint_from_i128(&mut self, number: i128) -> BigInt {
        self.small_bigint(number < 0, number.unsigned_abs())
    }

    #[inline(always)]
    pub fn small_bigint(&mut self, negative: bool, magnitude: u128) -> BigInt {
        #[repr(C)]
        struct Small<const N: usize>(Header, [u64; N]);
        let (low, high) = (magnitude as u64, (magnitude >> 64) as u64);
        let header = |count: u32| {
            Header::new(Kind::BigInt, if negative && count > 0 { NEGATIVE } else { 0 }, 0, count)
        };
        BigInt(match high {
            0 => self.allocate(0, Small(header((low != 0).into()), [low])),
            _ => self.allocate(0, Small(header(2), [low, high])),
        })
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
