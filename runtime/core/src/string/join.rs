//! Joining strings straight into the heap.

use super::{JsString, write_units};
use crate::{Realm, Result, Value};

impl Realm {
    /// The parts with `separator` between them, or `None` unless all are strings.
    pub fn join_strings(&mut self, parts: &[Value], separator: JsString) -> Result<Option<JsString>> {
        let mut length = parts.len().saturating_sub(1).saturating_mul(separator.len());
        let mut wide = separator.is_wide();
        for part in parts {
            let Some(part) = part.as_string() else { return Ok(None) };
            (length, wide) = (length.saturating_add(part.len()), wide | part.is_wide());
        }
        self.check_string_length(length)?;
        self.check_memory(length)?;
        let (separator, (joined, data)) = (separator.units(self), self.new_unwritten(wide, length));
        let mut position = 0;
        for (index, part) in parts.iter().filter_map(|part| part.as_string()).enumerate() {
            for units in [separator, part.units(self)].into_iter().skip(usize::from(index == 0)) {
                // SAFETY: no script has run since these lengths were added up, and the cell is fresh.
                unsafe { write_units(data, wide, position, units) };
                position += units.len();
            }
        }
        Ok(Some(joined))
    }
}
