//! Values, heap and operations of the jsmelt runtime.
