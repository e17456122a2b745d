//! JavaScript compiled ahead of time into Rust programs.
