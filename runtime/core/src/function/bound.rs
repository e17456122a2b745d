//! Bound functions.

use crate::{Args, Attributes, Constructor, List, NativeSpec, Object, Realm, Result, Value, trace_fields};

/// What a bound function captures. Its type is how one is recognised.
struct Binding {
    target: Object,
    this: Value,
    args: List,
}

trace_fields!(Binding: target, this, args);
impl crate::Payload for Binding {}

impl Realm {
    /// BoundFunctionCreate, with the `length` and `name` that `bind` gives.
    pub fn bind(&mut self, target: Object, this: Value, args: &[Value]) -> Result<Object> {
        let (prototype, length_key) = (target.get_prototype_of(self)?, self.common.length);
        let has_length = target.has_own_property(self, length_key)?;
        let length = if has_length { target.get(self, length_key)?.as_number() } else { None };
        let length = length.map_or(0.0, |length| length.trunc() - args.len() as f64).max(0.0) + 0.0;
        let name = target.get(self, self.common.name)?.as_string().unwrap_or_else(|| self.empty_string());
        let name = self.static_string("bound ").concat(self, name)?;
        let args = self.list_from(args);
        let binding = self.new_instance(None, Binding { target, this, args });
        let constructor = if target.is_constructor() { Constructor::DerivedClass } else { Constructor::None };
        let spec = NativeSpec { constructor, ..NativeSpec::method(name, length as u32, call_bound) };
        let function = self.new_function(spec, binding.into());
        if prototype != function.stored_prototype() {
            function.store_prototype(self, prototype);
        }
        if f64::from(spec.length) != length {
            function.init(self, length_key, length, Attributes::CONFIGURABLE);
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
