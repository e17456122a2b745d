//! Decides on an order, given as JSON, by rules in TypeScript. The Rust types come from there too.

use std::error::Error;

use rules::{Decision, Engine, Order};

jsmelt::include_js!(mod rules = "js/rules.mts", types);

const SAMPLE: &str = r#"{"tier": "gold", "lines": [{"product": "tea", "cents": 450, "count": 2}]}"#;

fn decide(order: &Order) -> jsmelt::Result<Decision> {
    let cx = &mut jsmelt::Context::new();
    Engine::new(cx, 500.0)?.decide(cx, order)
}

fn main() -> Result<(), Box<dyn Error>> {
    let order = serde_json::from_str(std::env::args().nth(1).as_deref().unwrap_or(SAMPLE))?;
    match decide(&order)? {
        Decision::Accept { total_cents } => println!("accepted, for {total_cents} cents"),
        Decision::Review { reasons } => println!("held for review: {}", reasons.join(", ")),
    }
    Ok(())
}

#[test]
fn orders_are_accepted_or_held() {
    let order: Order = serde_json::from_str(SAMPLE).unwrap();
    assert_eq!(decide(&order).unwrap(), Decision::Accept { total_cents: 810.0 });
    let first = Order { tier: rules::Tier::New, coupon: Some("x".into()), ..order };
    let reasons = vec!["a large first order".into(), "an odd coupon".into()];
    assert_eq!(decide(&first).unwrap(), Decision::Review { reasons });
}
