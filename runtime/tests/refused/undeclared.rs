#![deny(deprecated)]

use jsmelt::js;

fn main() -> jsmelt::Result<()> {
    let mut cx = jsmelt::Context::new();
    let () = js! { consle.log(typeof probed === "undefined" || probed) }?;
    let () = js! { in cx; use { rate }; rate * amount }?;
    js! { in cx; anything }
}
