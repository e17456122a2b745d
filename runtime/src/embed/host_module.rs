//! Modules that scripts import and Rust supplies.

use std::rc::Rc;

use jsmelt_builtins::language;
use jsmelt_core::Args;

use crate::embed::call::Member;
use crate::embed::declarations::Scope;
use crate::embed::session::Session;
use crate::{Context, Error, Instance, Result};

/// A Rust value whose methods scripts import. The attribute [`host_module`](macro@crate::host_module) implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a host module",
    note = "put `#[jsmelt::host_module(\"host:name\")]` on its `impl`"
)]
pub trait HostModule: Sized + 'static {
    /// The specifier that scripts import, such as `host:db`.
    const NAME: &'static str;
    #[doc(hidden)]
    const MEMBERS: &'static [Member];
    #[doc(hidden)]
    fn declare(scope: &mut Scope);
}

impl Context {
    /// Supplies a module to the scripts that import it. `state` is the `self` of its functions, and the handle borrows
    /// it back.
    pub fn add_module<T: HostModule>(&mut self, state: T) -> Result<Instance<T>> {
        let instance = Instance::new(state);
        self.shared.enter(|session| {
            session.require_javascript("modules")?;
            let (this, exports) =
                (instance.bind(session, None, 0), session.cx.new_object_with_prototype(None));
            let this = session.root(this);
            for member in T::MEMBERS {
                let this = Rc::clone(&this);
                let body = move |session: &mut Session, _, args: Args| {
                    member.run(session, session.value(&this)?, args)
                };
                session.define_member(exports, member, true, Rc::new(body))?;
            }
            if !language::declare_host_module(session.cx, T::NAME, exports) {
                return Err(
                    Error::misuse(format_args!("this context already has a module {}", T::NAME)).into()
                );
            }
            Ok(())
        })?;
        Ok(instance)
    }
}
