//! Copying code units into a string that is being made.

use super::Units;

/// Writes `units` at a position in a buffer of one or two bytes per unit.
///
/// # Safety
/// The buffer must have room, be aligned if `wide`, and not overlap `units` where it is written.
#[inline(always)]
pub(super) unsafe fn write_units(buffer: *mut u8, wide: bool, position: usize, units: Units) {
    // SAFETY: the caller vouches for the destination.
    unsafe {
        match units {
            Units::Latin1(bytes) if !wide => write_bytes(buffer.add(position), bytes),
            _ => write_other_units(buffer, wide, position, units),
        }
    }
}

/// Most text is so short that a call of `memcpy` would cost more than the copy.
///
/// # Safety
/// `target` must have room for the bytes, and not overlap them.
#[inline(always)]
unsafe fn write_bytes(target: *mut u8, bytes: &[u8]) {
    /// Copies from one to two times the size of `T`, as a first and a last piece that may overlap.
    #[inline(always)]
    unsafe fn write_ends<T>(target: *mut u8, bytes: &[u8]) {
        for offset in [0, bytes.len() - size_of::<T>()] {
            // SAFETY: both pieces lie within the bytes, for which the target has room.
            unsafe {
                target.add(offset).copy_from_nonoverlapping(bytes.as_ptr().add(offset), size_of::<T>())
            };
        }
    }
    // SAFETY: each arm has a length that its piece fits, and the caller vouches for the target.
    unsafe {
        match bytes.len() {
            0 => {}
            length @ 1..4 => {
                [0, length / 2, length - 1].into_iter().for_each(|at| target.add(at).write(bytes[at]))
            }
            4..8 => write_ends::<u32>(target, bytes),
            8..16 => write_ends::<u64>(target, bytes),
            16..32 => write_ends::<u128>(target, bytes),
            length => target.copy_from_nonoverlapping(bytes.as_ptr(), length),
        }
    }
}

/// # Safety
/// As for [`write_units`].
#[inline(never)]
unsafe fn write_other_units(buffer: *mut u8, wide: bool, position: usize, units: Units) {
    // SAFETY: the caller vouches for the destination.
    unsafe {
        let (narrow_target, wide_target) =
            (buffer.add(position), buffer.cast::<u16>().wrapping_add(position));
        match units {
            Units::Utf16(units) if wide => wide_target.copy_from_nonoverlapping(units.as_ptr(), units.len()),
            Units::Latin1(bytes) if wide => {
                bytes.iter().enumerate().for_each(|(at, &byte)| wide_target.add(at).write(byte.into()));
            }
            Units::Utf16(units) => {
                units.iter().enumerate().for_each(|(at, &unit)| narrow_target.add(at).write(unit as u8))
            }
            Units::Latin1(bytes) => narrow_target.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()),
        }
    }
}
