//! Rust types as classes.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use jsmelt::{
    Context, Error, ErrorKind, Function, Instance, Result, Trace, Tracer, Value, constructor, function, js,
};

#[jsmelt::class(name = "Vector")]
#[derive(Debug, PartialEq, serde::Serialize)]
struct Point {
    #[js(get, set)]
    x: f64,
    #[js(get, name = "height")]
    y: f64,
}

#[jsmelt::class]
impl Point {
    const AXES: [&str; 2] = ["x", "y"];

    fn new(x: f64, y: Option<f64>) -> Result<Self> {
        if x.is_nan() {
            Err(Error::new("RangeError", "no such place"))
        } else {
            Ok(Point { x, y: y.unwrap_or(0.0) })
        }
    }

    fn origin() -> Point {
        Point { x: 0.0, y: 0.0 }
    }

    #[js(get)]
    fn length(&self) -> f64 {
        self.x.hypot(self.y)
    }

    #[js(set)]
    fn set_length(&mut self, length: f64) {
        let factor = length / self.length();
        (self.x, self.y) = (self.x * factor, self.y * factor);
    }

    fn move_by(&mut self, other: &Point) {
        (self.x, self.y) = (self.x + other.x, self.y + other.y);
    }

    fn unit<'a>(&self, name: Option<&'a str>, others: &[String]) -> (&'a str, usize) {
        (name.unwrap_or("m"), others.len())
    }

    fn visit(&mut self, cx: &mut Context, visitor: Function) -> Result<f64> {
        visitor.call(cx, (self.x,))
    }

    async fn later(&self, suffix: &str) -> String {
        format!("{}{suffix}", self.x)
    }

    fn into_node(self) -> Option<Node> {
        Some(Node::of(&Rc::default()))
    }

    #[js(skip)]
    #[allow(dead_code)]
    fn hidden(&self) {}

    #[cfg(any())]
    fn absent(&self) {}
}

fn context() -> Result<Context> {
    let mut cx = Context::new();
    cx.set_global("Vector", constructor::<Point>())?;
    Ok(cx)
}

#[test]
fn a_class_has_its_constructor_methods_and_accessors() -> Result<()> {
    let mut cx = context()?;
    let point: Instance<Point> = js! { in cx;
        const point = new Vector(1, 4);
        point.moveBy(new Vector(2));
        point.length = 10;
        point.x += Vector.origin().x + Vector.AXES.length;
        point
    }?;
    assert_eq!(*point.borrow()?, Point { x: 8.0, y: 8.0 });
    point.borrow_mut()?.y = 1.0;
    assert_eq!(
        js! { in cx; [@{point}.height, @{point} === @{point}, @{point}.unit(null, ["a"])] }.ok(),
        Some((1, true, ("m".to_owned(), 1)))
    );
    let names: String = js! { in cx; [Vector.name, Vector.length, String(@{point}), Object.getOwnPropertyNames(Vector.prototype)].join(" ") }?;
    assert_eq!(
        names,
        "Vector 1 [object Vector] constructor,x,height,length,moveBy,unit,visit,later,intoNode"
    );
    assert_eq!(pollster::block_on(js! { in cx; await new Vector(3).later("!") }).ok(), Some("3!".to_owned()));
    Ok(())
}

#[test]
fn a_script_can_extend_a_class() -> Result<()> {
    let mut cx = context()?;
    let point: Instance<Point> = js! { in cx;
        class Named extends Vector { name = "a"; constructor() { super(3, 4) } get length() { return super.length + 1 } }
        const named = new Named();
        if (named instanceof Named && named instanceof Vector && named.length === 6 && named.name === "a") named
    }?;
    assert_eq!(point.borrow()?.x, 3.0);
    Ok(())
}

#[test]
fn misuse_of_a_class_throws() -> Result<()> {
    let mut cx = context()?;
    let messages: Vec<String> = js! { in cx;
        const point = new Vector(1), node = new Vector(1).intoNode();
        [
            () => Vector(1),
            () => new Vector(NaN),
            () => new Vector("1"),
            () => new node.constructor(),
            () => point.moveBy.call(node, point),
            () => point.moveBy({ x: 1, y: 1 }),
            () => point.moveBy(point),
            () => point.visit(() => point.x),
            () => { point.intoNode(); point.x },
        ].map(attempt => { try { attempt() } catch (error) { return String(error) } })
    }?;
    let in_use = "Error: this Point is in use: it cannot be changed and used at once";
    assert_eq!(
        messages,
        [
            "TypeError: Class constructor Vector cannot be invoked without 'new'",
            "RangeError: no such place",
            "TypeError: arguments[0]: invalid type: string \"1\", expected f64",
            "TypeError: Node has no constructor",
            "TypeError: this: invalid type: Node, expected an instance of Point",
            "TypeError: arguments[0]: invalid type: object, expected an instance of Point",
            in_use,
            in_use,
            "Error: this Point has been taken or dropped",
        ]
    );
    let point = Instance::new(Point::origin());
    let () = js! { in cx; @{point} }?;
    assert_eq!(crate::failure(js!(@{point})).to_string(), "this handle belongs to another context");
    assert_eq!(
        crate::failure(js! { dialect banana; @{Instance::new(Point::origin())} }).to_string(),
        "banana has no classes"
    );
    let as_data: Result<serde_json::Value> = js! { in cx; ({ at: @{point} }) };
    assert_eq!(as_data.unwrap_err().to_string(), "at: invalid type: Vector, expected any valid JSON value");
    Ok(())
}

/// Counts the nodes that are alive.
struct Census(Rc<Cell<usize>>);

impl Drop for Census {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

#[derive(Trace)]
enum Link {
    Value(Value),
    Node { other: Instance<Node> },
}

#[jsmelt::class]
struct Node {
    links: HashMap<String, Vec<Link>>,
    _census: Census,
}

#[jsmelt::class]
impl Node {
    #[js(skip)]
    fn of(count: &Rc<Cell<usize>>) -> Node {
        count.set(count.get() + 1);
        Node { links: HashMap::new(), _census: Census(Rc::clone(count)) }
    }

    fn keep(&mut self, value: Value) {
        self.links.entry("values".into()).or_default().push(Link::Value(value));
    }

    fn link(&mut self, other: Instance<Node>) {
        self.links.entry("nodes".into()).or_default().push(Link::Node { other });
    }

    fn kept(&self) -> Option<Value> {
        self.links
            .get("values")?
            .iter()
            .find_map(|link| if let Link::Value(value) = link { Some(value.clone()) } else { None })
    }
}

fn context_with_nodes() -> Result<(Context, Rc<Cell<usize>>)> {
    let (mut cx, count) = (Context::new(), Rc::new(Cell::new(0)));
    let (for_nodes, for_count) = (Rc::clone(&count), Rc::clone(&count));
    cx.set_global("node", function(move || Node::of(&for_nodes)))?;
    cx.set_global("alive", function(move || for_count.get()))?;
    Ok((cx, count))
}

#[test]
fn cycles_through_instances_are_freed() -> Result<()> {
    let (mut cx, count) = context_with_nodes()?;
    let () = js! { in cx;
        for (let i = 0; i < 100; i++) {
            const a = node(), b = node();
            a.keep(() => a);
            a.link(b);
            b.link(a);
        }
    }?;
    cx.collect_garbage()?;
    // The stack is scanned conservatively, so a few may stay.
    assert!(count.get() <= 10, "{} are left", count.get());
    let () = js! { in cx; globalThis.ring = node(); ring.link(ring) }?;
    drop(cx);
    assert_eq!(count.get(), 0);
    Ok(())
}

#[test]
fn what_a_live_instance_holds_stays_alive() -> Result<()> {
    let (mut cx, _) = context_with_nodes()?;
    let rooted: Instance<Node> = js! { in cx; globalThis.old = node(); node() }?;
    cx.collect_garbage()?;
    let () = js! { in cx; const inner = node(); inner.keep([1]); old.keep(inner); @{rooted}.keep([2]) }?;
    let shared: Value = js! { in cx; const dying = node(); dying.keep([3]); dying }?;
    let shared = shared.to::<Instance<Node>>(&mut cx).map(|node| (drop(shared), node))?.1.borrow()?.kept();
    // Closures make the collector run often, and mostly on the young alone.
    let churn = function(|| function(|| ()));
    let count = if std::env::var_os("JSMELT_GC_STRESS").is_some() { 10 } else { 5000 };
    let () = js! { in cx; for (let i = 0; i < @{count}; i++) [@{churn}(), [0]] }?;
    cx.collect_garbage()?;
    assert_eq!(js! { in cx; [old.kept().kept(), @{rooted}.kept(), @{shared}] }.ok(), Some([[1], [2], [3]]));
    Ok(())
}

#[test]
fn instances_are_dropped_while_the_script_runs() -> Result<()> {
    let (mut cx, _) = context_with_nodes()?;
    let most: usize = js! { in cx;
        let most = 0;
        for (let i = 0; i < 5000; i++) { const it = node(); it.keep(it); most = Math.max(most, alive()) }
        most
    }?;
    assert!(most < 2500, "{most} were alive at once");
    Ok(())
}

/// Lists a handle that it does not own, and then panics.
struct Liar(Rc<Value>);

impl Trace for Liar {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        assert_eq!(crate::failure(js!(1)).kind(), ErrorKind::Misuse);
        std::panic::resume_unwind(Box::new(()));
    }
}

#[jsmelt::class]
struct Wrong(#[allow(dead_code)] Liar, #[js(get)] u8);

#[test]
fn a_wrong_trace_gives_an_error_at_worst() -> Result<()> {
    let values = Vec::from_iter((0..20).map(|_| js!(({ a: [1] })).map(Rc::new).unwrap()));
    for value in &values {
        assert_eq!(js!(@{Instance::new(Wrong(Liar(Rc::clone(value)), 7))}[1]).ok(), Some(7));
    }
    let () = js!(@{function(|cx: &mut Context| cx.collect_garbage())}())?;
    let outcomes =
        Vec::from_iter(values.iter().map(|value| js!(@{&**value}.a[0]).map_err(|error| error.to_string())));
    let lost = Err("this handle belongs to an instance that was collected".to_owned());
    assert!(outcomes.contains(&lost) && outcomes.iter().all(|outcome| *outcome == Ok(1) || *outcome == lost));
    Ok(())
}

#[jsmelt::class]
struct Image(Vec<u8>);

#[jsmelt::class]
impl Image {
    fn new(size: usize) -> Self {
        Image(vec![0; size])
    }

    #[js(heap_size)]
    fn bytes(&self) -> usize {
        self.0.len()
    }
}

#[test]
fn what_an_instance_owns_can_count_towards_the_limit() -> Result<()> {
    let mut cx = Context::builder().memory_limit(16 << 20).build();
    cx.set_global("Image", constructor::<Image>())?;
    let () = js! { in cx; for (let i = 0; i < 100; i++) new Image(1 << 20) }?;
    let greedy = crate::failure(
        js! { in cx; const all = []; for (let i = 0; i < 100; i++) all.push(new Image(1 << 20)) },
    );
    assert_eq!(greedy.kind(), ErrorKind::MemoryLimit);
    Ok(())
}
