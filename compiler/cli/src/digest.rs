//! Names for cache entries, derived from everything that affects their content.

use sha2::{Digest, Sha256};

/// 128 bits in hexadecimal. Parts are length-prefixed, so no two lists run together.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}
