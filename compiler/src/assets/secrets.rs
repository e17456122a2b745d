//! The files that stay out of an executable unless the command line names them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use jsmelt_ir::has_extension;

const FOLDERS: &[&str] = &[".git", ".hg", ".svn", ".ssh", ".gnupg", ".aws"];
const FILES: &[&str] =
    &[".envrc", ".npmrc", ".netrc", ".git-credentials", "id_rsa", "id_dsa", "id_ecdsa", "id_ed25519"];
const EXTENSIONS: &[&str] = &["env", "key", "p12", "pfx", "jks", "keystore", "ppk"];
/// These show the form of a `.env` file, and are made to be shared.
const SAMPLES: &[&str] = &["example", "sample", "template"];
/// A key that follows its certificates still starts within this many bytes.
const HEAD: u64 = 16 << 10;

pub fn has_secret_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    path.iter().any(|part| FOLDERS.iter().any(|folder| part == *folder))
        || FILES.contains(&&*name)
        || has_extension(&name, EXTENSIONS)
        || name.starts_with(".env.") && !has_extension(&name, SAMPLES)
}

/// By its name, by that of what it links to, or by its content.
pub fn is_secret(path: &Path) -> bool {
    has_secret_name(path)
        || path.canonicalize().is_ok_and(|real| has_secret_name(&real))
        || holds_private_key(path)
}

fn holds_private_key(path: &Path) -> bool {
    let mut head = Vec::new();
    if !path.is_file() || File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).is_err() {
        return false;
    }
    // In JSON the line break is an escape. Code that only names the format has no break after it.
    let text = String::from_utf8_lossy(&head);
    let follows = |mark| {
        text.split(mark).skip(1).any(|rest| rest.starts_with(['\n', '\r']) || rest.starts_with("\\nM"))
    };
    text.contains("-----BEGIN") && ["PRIVATE KEY-----", "PRIVATE KEY BLOCK-----"].into_iter().any(follows)
}
