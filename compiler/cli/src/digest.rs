//! Names for cache entries, derived from everything that affects their content.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

/// 128 bits in hexadecimal. Parts are length-prefixed, so no two lists run together.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    finish(hasher)
}

pub struct Hasher(Sha256);

impl Write for Hasher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The same for what `write` writes, which may be too much to hold.
pub fn digest_stream(write: impl FnOnce(&mut Hasher) -> io::Result<()>) -> io::Result<String> {
    let mut hasher = Hasher(Sha256::new());
    write(&mut hasher).map(|()| finish(hasher.0))
}

fn finish(hasher: Sha256) -> String {
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}
