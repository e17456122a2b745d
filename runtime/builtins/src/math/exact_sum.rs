//! Adds numbers with a single rounding, for `Math.sumPrecise`.

/// Every finite `f64` is a whole multiple of 2^-1074 below 2^1024. These limbs hold a sum of 2^53 of
/// them, in two's complement.
const LIMBS: usize = 34;

pub struct ExactSum {
    limbs: [u64; LIMBS],
    /// The sum of the terms that are zero or not finite, which settles the sign of a zero.
    special: f64,
}

impl ExactSum {
    pub fn new() -> Self {
        ExactSum { limbs: [0; LIMBS], special: -0.0 }
    }

    pub fn add(&mut self, term: f64) {
        if term == 0.0 || !term.is_finite() {
            self.special += term;
            return;
        }
        self.special += 0.0;
        let exponent = (term.abs().to_bits() >> 52) as usize;
        let mantissa = term.to_bits() & ((1 << 52) - 1) | u64::from(exponent > 0) << 52;
        let shift = exponent.saturating_sub(1);
        let mut carry = (i128::from(mantissa) << (shift % 64)) * term.signum() as i128;
        for limb in &mut self.limbs[shift / 64..] {
            carry += i128::from(*limb);
            *limb = carry as u64;
            carry >>= 64;
            if carry == 0 {
                break;
            }
        }
    }

    pub fn total(mut self) -> f64 {
        let negative = self.limbs[LIMBS - 1] >> 63 == 1;
        if negative {
            let mut carry = true;
            for limb in &mut self.limbs {
                (*limb, carry) = (!*limb).overflowing_add(carry.into());
            }
        }
        let top = self.limbs.iter().rposition(|&limb| limb != 0);
        let Some(top) = top.filter(|_| self.special.is_finite()) else { return self.special };
        // The top two limbs, with a last bit that stands for all below, round as the whole would.
        let low = top.saturating_sub(1);
        let sticky = self.limbs[..low].iter().any(|&limb| limb != 0);
        let leading =
            u128::from(self.limbs[low + 1]) << 64 | u128::from(self.limbs[low]) | u128::from(sticky);
        let half_scale = 2f64.powi(32 * low as i32 - 537);
        let magnitude = leading as f64 * half_scale * half_scale;
        if negative { -magnitude } else { magnitude }
    }
}
