//! Parses scripts and lowers them to jsmelt's IR.
