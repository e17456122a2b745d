//! `build.rs`: a shop whose discount rules are scripts, which register callbacks and run under limits.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use jsmelt::{Context, Function};
use serde::Serialize;

jsmelt::include_module!(discounts);

#[derive(Serialize)]
struct Item {
    cents: u32,
    count: u32,
}

fn best_discount(cart: &[Item]) -> jsmelt::Result<Option<(u32, String)>> {
    let mut cx = Context::builder().memory_limit(8 << 20).deadline(Duration::from_secs(5)).build();
    let rules = Rc::new(RefCell::new(Vec::new()));
    let registry = Rc::clone(&rules);
    let add = move |name: String, rule: Function| registry.borrow_mut().push((name, rule));
    cx.set_global("addDiscount", jsmelt::function(add))?;
    discounts::load(&mut cx)?;

    let mut best = None;
    for (name, rule) in rules.take() {
        best = best.max(Some((rule.call(&mut cx, (cart,))?, name)));
    }
    Ok(best)
}

fn main() -> jsmelt::Result<()> {
    if let Some((cents, name)) =
        best_discount(&[Item { cents: 450, count: 4 }, Item { cents: 3900, count: 1 }])?
    {
        println!("{name}: {cents} cents off");
    }
    Ok(())
}

#[test]
fn picks_the_larger_discount() {
    let best = |cents, count| best_discount(&[Item { cents, count }]).unwrap().unwrap();
    assert_eq!(best(100, 3), (100, "three for two".into()));
    assert_eq!(best(6000, 1), (300, "5% over 50.00".into()));
}
