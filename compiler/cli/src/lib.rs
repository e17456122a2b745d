//! The jsmelt command: JavaScript to standalone native executables.
