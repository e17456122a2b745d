//! Contexts: each has its own heap and globals.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;
use std::task::Poll;
use std::time::{Duration, Instant};

use jsmelt_builtins::parts::Part;
use jsmelt_builtins::{host, language};
use jsmelt_core::{Attributes, Code, Embedding, HostEnvironment, SharedRealm, Trust, trust};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::dialect::Semantics;
use crate::embed::arguments::ToScript;
use crate::embed::roots::RootTable;
use crate::embed::session::{Attempt, Session, Shared};
use crate::embed::tasks::Tasks;
use crate::embed::timers::TIMERS;
use crate::{Dialect, Error, Interrupter, Object, Result, raw};

/// The cargo features decide what every context has.
const PARTS: &[&Part] = if cfg!(feature = "library") { raw::parts::ALL } else { &[&raw::parts::PRINT] };

/// A heap and a set of globals for scripts to run in. Contexts share nothing, and dropping one frees
/// all that its scripts made. It belongs to the thread that created it.
///
/// ```
/// use jsmelt::{Context, js};
///
/// let mut cx = Context::new();
/// cx.set_global("rate", 1.5)?;
/// let () = js! { in cx; globalThis.total = rate * 4; }?;
/// assert_eq!(cx.global::<u32>("total")?, 6);
/// # Ok::<(), jsmelt::Error>(())
/// ```
pub struct Context {
    pub(crate) shared: Rc<Shared>,
}

/// Sets up a [`Context`] with limits, permissions or another language.
///
/// ```
/// use std::time::Duration;
/// use jsmelt::{Context, ErrorKind, js};
///
/// let mut cx = Context::builder().memory_limit(16 << 20).deadline(Duration::from_millis(10)).build();
/// let stopped: jsmelt::Result<()> = js! { in cx; for (;;) {} };
/// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Deadline);
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct ContextBuilder {
    dialect: Dialect,
    memory_limit: Option<usize>,
    deadline: Option<Deadline>,
    allow_system: bool,
}

/// When scripts are stopped. A `Duration` or an `Instant` converts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deadline {
    /// This long after each call from Rust into the context begins.
    PerCall(Duration),
    /// At this moment.
    At(Instant),
}

/// A compiled script, as the macros hand it over.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Embedded {
    pub code: &'static Code,
    pub dialect: Dialect,
    pub trust: Trust,
}

impl From<Duration> for Deadline {
    fn from(time: Duration) -> Self {
        Deadline::PerCall(time)
    }
}

impl From<Instant> for Deadline {
    fn from(moment: Instant) -> Self {
        Deadline::At(moment)
    }
}

impl Deadline {
    pub(crate) fn moment(self) -> Option<Instant> {
        match self {
            Deadline::PerCall(time) => Instant::now().checked_add(time),
            Deadline::At(moment) => Some(moment),
        }
    }
}

impl ContextBuilder {
    /// Sets the language. The default is JavaScript.
    pub fn dialect(self, dialect: Dialect) -> Self {
        ContextBuilder { dialect, ..self }
    }

    /// Stops a script, uncatchably, once its live data pass this many bytes.
    pub fn memory_limit(self, bytes: usize) -> Self {
        ContextBuilder { memory_limit: Some(bytes), ..self }
    }

    /// Stops a script, uncatchably, when its time is up. A Rust callback is not interrupted.
    pub fn deadline(self, deadline: impl Into<Deadline>) -> Self {
        ContextBuilder { deadline: Some(deadline.into()), ..self }
    }

    /// Lets scripts use files, processes, standard input and the environment. Without it, those
    /// functions throw.
    pub fn allow_system(self, allow_system: bool) -> Self {
        ContextBuilder { allow_system, ..self }
    }

    /// Makes the context.
    pub fn build(self) -> Context {
        // Only this crate and the code in an `Embedded` get the realm, and no raw value leaves it.
        let mut realm = host::new_realm(PARTS, trust!(unsafe));
        if self.dialect == Dialect::Js {
            raw::parts::install(&mut realm, &TIMERS);
        }
        realm.find_stacks_with(|address| {
            Some(region::query(std::ptr::without_provenance::<u8>(address)).ok()?.as_range().start)
        });
        realm.enter(|cx| self.dialect.install(cx).map(drop)).expect("a new realm has no limit to pass");
        realm.set_memory_limit(self.memory_limit);
        Embedding { allow_system: self.allow_system }.apply(&mut realm);
        let roots = Rc::clone(&realm.state::<RootTable>().0);
        let interrupter = Interrupter::of(&realm);
        let shared = Shared {
            realm: SharedRealm::new(realm),
            dialect: self.dialect,
            roots,
            deadline: Cell::new(self.deadline),
            is_running: Cell::new(false),
            is_unfinished: Cell::new(false),
            panic: Cell::new(None),
            collected: RefCell::default(),
            interrupter,
            tasks: Tasks::default(),
        };
        Context { shared: Rc::new(shared) }
    }
}

impl Context {
    /// A JavaScript context with no limits, and no access to the system.
    pub fn new() -> Self {
        Self::builder().build()
    }

    /// Starts a context with other settings than [`Context::new`]'s.
    pub fn builder() -> ContextBuilder {
        ContextBuilder::default()
    }

    /// The language of its scripts.
    pub fn dialect(&self) -> Dialect {
        self.shared.dialect
    }

    /// Replaces the deadline, from the next call into the context on.
    pub fn set_deadline(&mut self, deadline: impl Into<Deadline>) {
        self.shared.deadline.set(Some(deadline.into()));
    }

    /// A handle with which any thread can stop this context's scripts.
    pub fn interrupter(&self) -> Interrupter {
        self.shared.interrupter.clone()
    }

    /// Gives scripts these variables as `process.env`, in place of the process's own. It needs neither
    /// `allow_system` nor the `node` feature. Call it before the first script that uses `process`.
    ///
    /// ```
    /// let mut cx = jsmelt::Context::new();
    /// cx.set_environment([("MODE", "test")])?;
    /// assert!(jsmelt::js! { in cx; process.env.MODE === "test" && !process.env.PATH }?);
    /// # Ok::<(), jsmelt::Error>(())
    /// ```
    pub fn set_environment(
        &mut self,
        variables: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Result<()> {
        let variables =
            Vec::from_iter(variables.into_iter().map(|(name, value)| (name.into(), value.into())));
        self.shared.enter(|session| {
            let env = session.import(&BTreeMap::from_iter(variables.iter().cloned()))?;
            session.cx.state::<HostEnvironment>().0 = Some(variables);
            // With the `node` feature, a module that names `process` replaces this object.
            let global = session.cx.global_object();
            let process =
                global.get(session.cx, "process")?.as_object().unwrap_or_else(|| session.cx.new_object());
            process.set(session.cx, "env", env)?;
            let property = jsmelt_core::Property::data(process.into(), Attributes::HIDDEN);
            Ok(global.define_or_throw(session.cx, "process", property)?)
        })
    }

    /// Reads a global variable, a script's top-level `let` or `const` included. A missing one is
    /// `undefined`, which an `Option` takes as `None`.
    pub fn global<T: DeserializeOwned>(&mut self, name: &str) -> Result<T> {
        self.shared.enter(|session| {
            let key = session.dialect().key(session.cx, name);
            let value = session.cx.load_global(key, true)?;
            crate::embed::convert::to_rust(session, value, name)
        })
    }

    /// Assigns to a global variable, creating it if need be.
    pub fn set_global(&mut self, name: &str, value: impl Serialize) -> Result<()> {
        self.shared.enter(|session| {
            let (key, value) = (session.dialect().key(session.cx, name), session.import(&value)?);
            if session.cx.has_global_lexical(key) {
                return Ok(session.cx.store_global(key, value, true)?);
            }
            Ok(session.cx.global_object().set(session.cx, key, value)?)
        })
    }

    /// The global object.
    pub fn globals(&mut self) -> Result<Object> {
        self.shared.enter(|session| session.export(session.cx.global_object().into()))
    }

    /// Copies a Rust value into the heap, and returns it as `T`, which is usually a handle.
    ///
    /// ```
    /// let mut cx = jsmelt::Context::new();
    /// let list: jsmelt::Array = cx.create([1, 2, 3])?;
    /// assert_eq!(list.len(&mut cx)?, 3);
    /// # Ok::<(), jsmelt::Error>(())
    /// ```
    pub fn create<T: DeserializeOwned>(&mut self, value: impl Serialize) -> Result<T> {
        self.shared.enter(|session| session.import(&value).and_then(|value| session.export(value)))
    }

    /// Frees now what would be freed sooner or later, and returns the bytes still in use.
    pub fn collect_garbage(&mut self) -> Result<usize> {
        self.shared.enter(|session| {
            session.cx.collect_garbage();
            Ok(session.cx.heap_size())
        })
    }

    /// Runs the `async` callbacks that scripts have started, and their timers, until none is left. A
    /// script that Rust holds no [`Promise`](crate::Promise) of needs this to finish.
    pub fn until_idle(&self) -> impl Future<Output = Result<()>> + use<> {
        // The box gives this future an address of its own to wait under.
        let shared = Box::new(Rc::clone(&self.shared));
        std::future::poll_fn(move |task| {
            let has_more = shared.advance(std::ptr::from_ref(&*shared).addr(), task.waker())?;
            if has_more { Poll::Pending } else { Poll::Ready(Ok(())) }
        })
    }

    #[doc(hidden)]
    pub fn run_block<T: DeserializeOwned>(
        &mut self,
        script: Embedded,
        arguments: &[&dyn ToScript],
    ) -> Result<T> {
        self.shared.enter(|session| {
            let result = session.with_arguments(arguments, |session, values| session.run(script, values))?;
            session.export(result)
        })
    }

    /// Runs a block in the thread's own context for its dialect.
    #[doc(hidden)]
    pub fn run_block_on_thread<T: DeserializeOwned>(
        script: Embedded,
        arguments: &[&dyn ToScript],
    ) -> Result<T> {
        thread_local!(static CONTEXTS: [OnceCell<Context>; 4] = const { [const { OnceCell::new() }; 4] });
        let create = || Context::builder().dialect(script.dialect).build();
        let shared = CONTEXTS
            .try_with(|contexts| Rc::clone(&contexts[script.dialect as usize].get_or_init(create).shared));
        // A block may also run in a destructor, after the thread's contexts are gone.
        shared.map_or_else(|_| create(), |shared| Context { shared }).run_block(script, arguments)
    }

    #[doc(hidden)]
    pub fn module_exports(&mut self, name: &str, load: fn(&mut Context) -> Result<()>) -> Result<Object> {
        let find = |session: &mut Session| {
            language::module_namespace(session.cx, name)?
                .map(|namespace| session.export(namespace))
                .transpose()
        };
        if let Some(namespace) = self.shared.enter(find)? {
            return Ok(namespace);
        }
        load(self)?;
        self.shared.enter(find)?.ok_or_else(|| Error::misuse(format_args!("{name} did not load")))
    }

    #[doc(hidden)]
    pub fn run_scripts(&mut self, scripts: &[Embedded]) -> Result<()> {
        scripts.iter().try_for_each(|&script| self.run_block(script, &[]))
    }
}

impl Session<'_> {
    fn run(&mut self, script: Embedded, arguments: &[jsmelt_core::Value]) -> Attempt<jsmelt_core::Value> {
        if script.dialect != self.dialect() {
            let (script, context) = (script.dialect, self.dialect());
            return Err(
                Error::misuse(format_args!("this script is {script}, but its context is {context}")).into()
            );
        }
        Ok(self.cx.run(script.code, arguments)?)
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}
