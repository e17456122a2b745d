//! The ECMAScript library of the jsmelt runtime.
