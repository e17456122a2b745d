//! Bound functions.

use crate::{Args, Constructor, List, NativeSpec, Object, Realm, Result, Value, trace_fields};

/// What a bound function captures. Its type is how one is recognised.
struct Binding {
    target: Object,
    this: Value,
    args: List,
}

trace_fields!(Binding: target, this, args);
impl crate::Payload for Binding {}

impl Realm {
    /// BoundFunctionCreate. The caller redefines `length` and `name`.
    pub fn bind(&mut self, target: Object, this: Value, args: &[Value]) -> Result<Object> {
        let prototype = target.get_prototype_of(self)?;
        let args = self.list_from(args);
        let binding = self.new_instance(None, Binding { target, this, args });
        let constructor = if target.is_constructor() { Constructor::DerivedClass } else { Constructor::None };
        let spec = NativeSpec { constructor, ..NativeSpec::method(self.empty_string(), 0, call_bound) };
        let function = self.new_function(spec, binding.into());
        if prototype != function.stored_prototype() {
            function.store_prototype(self, prototype);
        }
        Ok(function)
    }
}

impl Object {
    pub fn bound_target(self, cx: &Realm) -> Option<Object> {
        Some(self.captured()?.downcast::<Binding>()?.read(cx).target)
    }
}

fn call_bound(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let binding = cx.captured().downcast::<Binding>().expect("`bind` captured it");
    let &Binding { target, this, args: bound } = binding.read(cx);
    let all = if bound.is_empty() {
        args.as_slice()
    } else {
        let all = cx.list_with_capacity(bound.len() + args.len());
        all.extend_from_slice(cx, bound.as_slice());
        all.extend_from_slice(cx, args.as_slice());
        all.as_slice()
    };
    match cx.new_target().as_object() {
        None => target.call(cx, this, all),
        Some(new_target) => {
            let new_target = if new_target == cx.callee() { target } else { new_target };
            target.construct(cx, all, new_target).map(Value::from)
        }
    }
}
