//! Rust types that are made from TypeScript's and JSDoc's.

use futures_util::StreamExt;
use jsmelt::{Context, Date, Result, include_js};
use pollster::block_on;

include_js!(mod shop = "tests/embedding/js/typed/main.mts", types);
include_js!(mod documented = "tests/embedding/js/typed/documented.mjs", types);

use shop::*;

fn order() -> Order {
    Order {
        id: "a".into(),
        lines: vec![Line { name: "tea".into(), price: None }],
        placed_at: Date::from_milliseconds(0),
        note: None,
        type_: OrderType::TradeIn,
        level: Level::HighRisk,
        parent: None,
        labels: [("x".into(), 1.0)].into(),
        address: OrderAddress { zip: (1.0, "b".into()) },
    }
}

#[test]
fn interfaces_and_enums_become_structs_and_enums() -> Result<()> {
    let (cx, nested) = (&mut Context::new(), Order { parent: Some(Box::new(order())), ..order() });
    assert_eq!(echo(cx, &nested)?, nested);
    let json = r#"{"id":"a","lines":[{"name":"tea"}],"placedAt":"1970-01-01T00:00:00.000Z","note":null,"type":"trade-in","level":8,"labels":{"x":1},"address":{"zip":[1,"b"]}}"#;
    assert_eq!((&*show(cx, &order())?, serde_json::from_str(json).unwrap()), (json, order()));
    assert_eq!((version(cx)?, sizes(cx)?.len(), Size::Small < Size::Large), (3.0, 2, true));
    let wrong = serde_json::from_str::<Kind>("\"oval\"").unwrap_err().to_string();
    assert!(wrong.contains(r#"expected "circle" | "square""#), "{wrong}");
    Ok(())
}

#[test]
fn unions_become_enums() -> Result<()> {
    let cx = &mut Context::new();
    let OutcomeNumber::Value(found) = area(cx, &Shape::Circle { radius: 2.0 }, None)? else {
        panic!("it failed")
    };
    assert_eq!(found.value, 2.0);
    assert!(
        matches!(area(cx, &Shape::None {}, Some(2.0))?, OutcomeNumber::Error(it) if it.error == "no shape")
    );
    assert_eq!(widen(cx, &Limit::Number(1.0))?, Limit::Literal(LimitLiteral::Auto));
    let json: Json = parse(cx, r#"[null, {"a": true}]"#)?;
    assert_eq!(serde_json::to_string(&json).unwrap(), r#"[null,{"a":true}]"#);

    let all = steps(cx)?;
    let [Step::Call { run }, Step::Fill { data }] = &all[..] else { panic!("{all:?}") };
    assert_eq!((run.call(cx, ())?, data.to_vec(cx)?), (4, vec![1]));
    assert_eq!((perform(cx, &all[0])?, perform(cx, &all[1])?), (4.0, 1.0));
    Ok(())
}

#[test]
fn classes_become_handles_and_generators_streams() -> Result<()> {
    let cx = &mut Context::new();
    let canvas = Canvas::new(cx, 5.0)?;
    assert_eq!((canvas.last(cx)?, canvas.add(cx, &Shape::Square { side: 1.0 })?), (None, 1.0));
    canvas.set_title(cx, "one")?;
    assert_eq!((canvas.title(cx)?, canvas.last(cx)?), ("one".to_owned(), Some(Shape::Square { side: 1.0 })));
    assert_eq!((canvas.width(cx)?, Canvas::square(cx)?.width(cx)?), (5.0, 1.0));
    assert_eq!(block_on(count(cx, 2.0)?.map(Result::unwrap).collect::<Vec<_>>()), [1.0, 2.0]);
    assert_eq!(block_on(tally(cx, &["ab"])?)?, [("ab".to_owned(), 2.0)].into());
    Ok(())
}

#[test]
fn jsdoc_types_count_too() -> Result<()> {
    use documented::{GreetResult, Level, Role, Size, User, UserHome};
    let cx = &mut Context::new();
    let user =
        User { name: "Ada".into(), age: None, level: Some(Level::Low), home: UserHome { lines: Vec::new() } };
    let text = "Ada guest name,level,home 1,2".to_owned();
    assert_eq!(documented::greet(cx, &user, None, &[1.0, 2.0])?, GreetResult { text, size: Size::Small });
    assert_eq!(documented::roles(cx)?, [Role::Admin]);
    Ok(())
}
