//! End-to-end tests, the test262 runner and benchmarks.
