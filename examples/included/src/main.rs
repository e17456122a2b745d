//! `include_js!`: calls the export of an ES module as a Rust function.

use jsmelt::Context;
use serde::Deserialize;

jsmelt::include_js!(mod password = "js/password.mjs");

#[derive(Deserialize)]
struct Verdict {
    accepted: bool,
    missing: Vec<String>,
}

fn main() -> jsmelt::Result<()> {
    let mut cx = Context::new();
    for candidate in ["ada123", "Correct horse 42"] {
        let verdict: Verdict = password::check_password(&mut cx, candidate, "Ada")?;
        if verdict.accepted {
            println!("{candidate}: accepted");
        } else {
            println!("{candidate}: needs {}", verdict.missing.join(", "));
        }
    }
    Ok(())
}

#[test]
fn names_every_rule_that_is_broken() {
    let verdict: Verdict = password::check_password(&mut Context::new(), "ada123", "Ada").unwrap();
    assert_eq!(verdict.missing, ["12 characters", "both cases", "no user name in it"]);
}
