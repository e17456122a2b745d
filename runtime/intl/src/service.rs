//! What the constructors and prototypes of all the services share.

use std::rc::Rc;

use jsmelt_builtins::support::*;

use crate::options::Record;

pub trait Service: Sized + 'static {
    const NAME: &'static str;

    fn prototype() -> &'static Intrinsic;

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self>;

    /// Writes what `resolvedOptions` gives.
    fn describe(&self, record: &mut Record);
}

struct Slots<T> {
    service: Rc<T>,
    /// Its `format` or `compare`, once that has been read.
    bound: Value,
}

impl<T> Trace for Slots<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.bound.trace(tracer);
    }
}

impl<T: Service> Payload for Slots<T> {
    fn external_bytes(&self) -> usize {
        // Its patterns and symbols take about as much again as its fields.
        2 * size_of::<T>()
    }
}

/// The constructor of a service that may be called without `new`.
pub fn create<T: Service>(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let prototype = match cx.new_target().is_undefined() {
        true => cx.intrinsic(T::prototype()),
        false => cx.prototype_for_new(T::prototype())?,
    };
    let service = Rc::new(T::new(cx, args.get(0), args.get(1))?);
    Ok(cx.new_instance(Some(prototype), Slots { service, bound: Value::UNDEFINED }).into())
}

pub fn construct<T: Service>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    require_new(cx, T::NAME)?;
    create::<T>(cx, this, args)
}

pub fn this_service<T: Service>(cx: &mut Realm, this: Value) -> Result<Rc<T>> {
    Ok(receiver::<Slots<T>>(cx, this, T::NAME)?.read(cx).service.clone())
}

pub fn resolved_options<T: Service>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let service = this_service::<T>(cx, this)?;
    let mut record = Record::new(cx);
    service.describe(&mut record);
    Ok(record.object.into())
}

/// The function that a getter gives. It finds the service with [`captured_service`].
pub fn bound<T: Service>(cx: &mut Realm, this: Value, length: u32, function: NativeFn) -> Result<Value> {
    let slots = receiver::<Slots<T>>(cx, this, T::NAME)?;
    if slots.read(cx).bound.is_undefined() {
        let bound = cx.new_closure("", length, function, this).into();
        slots.write(cx).bound = bound;
    }
    Ok(slots.read(cx).bound)
}

pub fn captured_service<T: Service>(cx: &mut Realm) -> Result<Rc<T>> {
    this_service(cx, cx.captured())
}

#[derive(Default)]
struct FallbackSymbol(Value);
trace_fields!(FallbackSymbol: 0);

fn fallback_key(cx: &mut Realm) -> Result<Key> {
    if cx.state::<FallbackSymbol>().0.is_undefined() {
        let description = cx.static_string("IntlLegacyConstructedSymbol");
        let symbol = cx.new_symbol(Some(description)).into();
        cx.state::<FallbackSymbol>().0 = symbol;
    }
    let symbol = cx.state::<FallbackSymbol>().0;
    symbol.to_property_key(cx)
}

/// ChainNumberFormat and ChainDateTimeFormat: the first edition let these constructors initialise their receiver.
pub fn create_or_chain<T: Service>(
    cx: &mut Realm,
    class: &'static Intrinsic,
    this: Value,
    args: Args,
) -> Result<Value> {
    let is_call = cx.new_target().is_undefined();
    let service = create::<T>(cx, this, args)?;
    let Some(object) = this.as_object().filter(|_| is_call) else { return Ok(service) };
    if !Value::from(cx.intrinsic(class)).ordinary_has_instance(cx, this)? {
        return Ok(service);
    }
    let key = fallback_key(cx)?;
    match object.define_own_property(cx, key, Property::data(service, Attributes::NONE))? {
        true => Ok(this),
        false => Err(cx.type_error(format!("Cannot initialise this object as an {}", T::NAME))),
    }
}

/// UnwrapNumberFormat and UnwrapDateTimeFormat.
pub fn unchain<T: Service>(cx: &mut Realm, class: &'static Intrinsic, this: Value) -> Result<Value> {
    let is_chained = this.downcast::<Slots<T>>().is_none()
        && Value::from(cx.intrinsic(class)).ordinary_has_instance(cx, this)?;
    match this.as_object().filter(|_| is_chained) {
        Some(object) => fallback_key(cx).and_then(|key| object.get(cx, key)),
        None => Ok(this),
    }
}

/// The service that a locale method used last, with its argument.
struct Recent<T>(Option<(Value, Rc<T>)>);

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Recent(None)
    }
}

impl<T> Trace for Recent<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|(locales, _)| locales.trace(tracer));
    }
}

/// A service for one call of a locale method. It is kept if no script could see it being made again.
pub fn for_method<T: 'static>(
    cx: &mut Realm,
    args: Args,
    make: impl FnOnce(&mut Realm, Value, Value) -> Result<T>,
) -> Result<Rc<T>> {
    let (locales, options) = (args.get(0), args.get(1));
    if !options.is_undefined() || !(locales.is_undefined() || locales.is_string()) {
        return make(cx, locales, options).map(Rc::new);
    }
    if let Some((_, service)) = cx.state::<Recent<T>>().0.as_ref().filter(|recent| recent.0 == locales) {
        return Ok(service.clone());
    }
    let service = Rc::new(make(cx, locales, options)?);
    cx.state::<Recent<T>>().0 = Some((locales, service.clone()));
    Ok(service)
}
