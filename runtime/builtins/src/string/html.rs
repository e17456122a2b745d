//! The legacy methods that wrap a string in an HTML element.

use super::this_string;
use crate::support::*;

macro_rules! element {
    ($name:literal, $tag:literal) => {
        method($name, 0, |cx, this, args| html::wrap(cx, this, args, $tag, None))
    };
    ($name:literal, $tag:literal, $attribute:literal) => {
        method($name, 1, |cx, this, args| html::wrap(cx, this, args, $tag, Some($attribute)))
    };
}
pub(super) use element;

pub fn wrap(cx: &mut Realm, this: Value, args: Args, tag: &str, attribute: Option<&str>) -> Result<Value> {
    let (content, mut html) = (this_string(cx, this)?, StringBuilder::new());
    html.push_str(&["<", tag].concat());
    if let Some(attribute) = attribute {
        html.push_str(&[" ", attribute, "=\""].concat());
        for unit in args.get(0).to_string(cx)?.units(cx).iter() {
            if unit == u16::from(b'"') {
                html.push_str("&quot;")
            } else {
                html.push_unit(unit)
            }
            check_growth(cx, &html)?;
        }
        html.push_str("\"");
    }
    html.push_str(">");
    check_text(cx, html.len() + content.len())?;
    html.push_string(cx, content);
    html.push_str(&["</", tag, ">"].concat());
    html.finish(cx).map(Value::from)
}
