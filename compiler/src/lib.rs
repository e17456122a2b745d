//! Compiles JavaScript to Rust.
