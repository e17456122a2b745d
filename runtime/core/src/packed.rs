//! Large constant literals, which rustc takes far more quickly as one string than as a tree.
//!
//! Each item is a letter, a field that ends in `;`, and what the field promises:
//!
//! | Item | Meaning |
//! |---|---|
//! | `u;` `n;` `h;` `t;` `f;` | `undefined`, `null`, a hole, `true`, `false` |
//! | `d1.5;` | a number |
//! | `s2;hi` | a string of that many bytes |
//! | `a3;` | an array of the next three items |
//! | `o3;` | an object of the next three pairs of a string and an item |

use crate::{Realm, Result, Value};

const WELL_FORMED: &str = "the emitter wrote it";

struct Reader(&'static str);

impl Reader {
    fn head(&mut self) -> (&'static str, &'static str) {
        let head;
        (head, self.0) = self.0.split_once(';').expect(WELL_FORMED);
        head.split_at(1)
    }

    fn text(&mut self, length: &str) -> &'static str {
        let text;
        (text, self.0) = self.0.split_at(count(length));
        text
    }

    fn item(&mut self, cx: &mut Realm) -> Result<Value> {
        cx.check_stack()?;
        Ok(match self.head() {
            ("u", _) => Value::UNDEFINED,
            ("n", _) => Value::NULL,
            ("h", _) => Value::EMPTY,
            ("d", number) => number.parse::<f64>().expect(WELL_FORMED).into(),
            ("s", length) => cx.permanent_atom(self.text(length)).into(),
            ("a", length) => {
                let list = cx.list_with_capacity(count(length));
                for _ in 0..count(length) {
                    let value = self.item(cx)?;
                    list.push(cx, value);
                }
                list.into()
            }
            ("o", length) => {
                let object = cx.new_object_for_data(count(length));
                for _ in 0..count(length) {
                    let (_, length) = self.head();
                    let (name, value) = (self.text(length), self.item(cx)?);
                    object.create_data_property(cx, name, value)?;
                }
                object.into()
            }
            (letter, _) => (letter == "t").into(),
        })
    }
}

fn count(field: &str) -> usize {
    field.parse().expect(WELL_FORMED)
}

impl Realm {
    /// A fresh copy of the data that `packed` spells out.
    pub fn packed_data(&mut self, packed: &'static str) -> Result<Value> {
        Reader(packed).item(self)
    }
}
