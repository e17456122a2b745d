//! The element types of typed arrays.

/// Emitted code and profiles know each by its number. There are three of each size, in order of size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ElementType {
    Int8,
    Uint8,
    Uint8Clamped,
    Int16,
    Uint16,
    Float16,
    Int32,
    Uint32,
    Float32,
    Float64,
    BigInt64,
    BigUint64,
}

impl ElementType {
    /// The base-2 logarithm of its size.
    #[inline(always)]
    pub const fn shift(self) -> usize {
        self as usize / 3
    }

    /// In bytes.
    #[inline(always)]
    pub const fn size(self) -> usize {
        1 << self.shift()
    }

    #[inline]
    pub const fn is_bigint(self) -> bool {
        matches!(self, ElementType::BigInt64 | ElementType::BigUint64)
    }

    /// The bits of the element at the start of `bytes`, in the machine's byte order.
    #[inline(always)]
    pub fn read(self, bytes: &[u8]) -> u64 {
        match self.shift() {
            0 => bytes[0].into(),
            1 => u16::from_ne_bytes(*leading(bytes)).into(),
            2 => u32::from_ne_bytes(*leading(bytes)).into(),
            _ => u64::from_ne_bytes(*leading(bytes)),
        }
    }

    #[inline(always)]
    pub fn write(self, bytes: &mut [u8], bits: u64) {
        match self.shift() {
            0 => bytes[0] = bits as u8,
            1 => *leading_mut(bytes) = (bits as u16).to_ne_bytes(),
            2 => *leading_mut(bytes) = (bits as u32).to_ne_bytes(),
            _ => *leading_mut(bytes) = bits.to_ne_bytes(),
        }
    }
}

#[inline(always)]
fn leading<const N: usize>(bytes: &[u8]) -> &[u8; N] {
    bytes.first_chunk().expect("callers check bounds")
}

/// `copy_from_slice` would stay a call in a program of several codegen units.
#[inline(always)]
fn leading_mut<const N: usize>(bytes: &mut [u8]) -> &mut [u8; N] {
    bytes.first_chunk_mut().expect("callers check bounds")
}
