//! Evaluates linked modules, dependencies first. A cycle succeeds or fails as one, and a module
//! that waits for an `await` below it goes on as soon as that ends.

use jsmelt_core::{Realm, Result, Value, trace_fields};
use jsmelt_ir::ResumeMode;

use super::{Body, ModuleId, Registry, module};
use crate::language::as_index;
use crate::promise::{self, Outcome, Promise, Reaction};

#[derive(Default)]
pub(super) struct Progress {
    /// The lowest position on the search's stack that it leads back to, while it is on that stack.
    low_link: Option<usize>,
    /// The first module of its cycle to be reached, once the search has left that cycle.
    cycle_root: Option<ModuleId>,
    /// Its place among the modules that wait, while it does.
    async_order: Option<u32>,
    pending_dependencies: u32,
    waiting_importers: Vec<ModuleId>,
    error: Option<Value>,
    promise: Option<Value>,
}

trace_fields!(Progress: error, promise);

impl Progress {
    pub fn is_running(&self) -> bool {
        self.low_link.is_some()
    }
}

fn progress(cx: &mut Realm, id: ModuleId) -> &mut Progress {
    &mut module(cx, id).progress
}

/// Returns the promise of the module's end.
pub(super) fn evaluate(cx: &mut Realm, id: ModuleId) -> Result<Value> {
    let id = progress(cx, id).cycle_root.unwrap_or(id);
    if let Some(promise) = progress(cx, id).promise {
        return Ok(promise);
    }
    let result = Promise::create(cx).into();
    progress(cx, id).promise = Some(result);
    let mut stack = Vec::new();
    if visit(cx, id, &mut stack).is_err() {
        let error = cx.catch()?;
        for member in stack {
            let member = progress(cx, member);
            (member.error, member.low_link, member.async_order) = (Some(error), None, None);
        }
        promise::settle(cx, result, Err(error))?;
    } else if progress(cx, id).async_order.is_none() {
        promise::settle(cx, result, Ok(Value::UNDEFINED))?;
    }
    Ok(result)
}

fn rethrow(cx: &mut Realm, id: ModuleId) -> Result<()> {
    progress(cx, id).error.map_or(Ok(()), |error| Err(cx.throw(error)))
}

/// One step of Tarjan's search for cycles, which runs each module as it leaves it.
fn visit(cx: &mut Realm, id: ModuleId, stack: &mut Vec<ModuleId>) -> Result<()> {
    rethrow(cx, id)?;
    if progress(cx, id).cycle_root.is_some() || progress(cx, id).low_link.is_some() {
        return Ok(());
    }
    cx.check_stack()?;
    let position = stack.len();
    stack.push(id);
    progress(cx, id).low_link = Some(position);

    for dependency in module(cx, id).dependencies.clone() {
        visit(cx, dependency, stack)?;
        let Progress { low_link, cycle_root, .. } = *progress(cx, dependency);
        let own = progress(cx, id);
        own.low_link = own.low_link.min(low_link.or(own.low_link));
        let awaited = cycle_root.unwrap_or(dependency);
        rethrow(cx, awaited)?;
        if progress(cx, awaited).async_order.is_some() {
            progress(cx, id).pending_dependencies += 1;
            progress(cx, awaited).waiting_importers.push(id);
        }
    }

    let is_blocked = progress(cx, id).pending_dependencies > 0;
    if is_blocked || module(cx, id).awaits() {
        let registry = cx.state::<Registry>();
        registry.async_count += 1;
        registry.modules[id].progress.async_order = Some(registry.async_count);
    }
    if !is_blocked {
        execute(cx, id)?;
    }
    if progress(cx, id).low_link == Some(position) {
        for member in stack.split_off(position) {
            let member = progress(cx, member);
            (member.low_link, member.cycle_root) = (None, Some(id));
        }
    }
    Ok(())
}

fn execute(cx: &mut Realm, id: ModuleId) -> Result<()> {
    let (body, awaits) = match module(cx, id).body {
        Body::Es { code, awaits, .. } => (code, awaits),
        Body::CommonJs { execute, .. } => return execute(cx, id),
    };
    if !awaits {
        return body.resume(cx, ResumeMode::Next, Value::UNDEFINED).map(drop);
    }
    let run = |cx: &mut Realm, [id, ..]: [Value; 3], outcome: Outcome| match outcome {
        Ok(_) => succeed(cx, as_index(id) as ModuleId),
        Err(error) => fail(cx, as_index(id) as ModuleId, error),
    };
    let ending = body.run_async(cx)?;
    promise::subscribe(cx, ending, Reaction::new(run, id.into()));
    Ok(())
}

/// Ends a module's wait.
fn finish(cx: &mut Realm, id: ModuleId, outcome: Outcome) -> Result<()> {
    let progress = progress(cx, id);
    (progress.async_order, progress.error) = (None, outcome.err());
    progress.promise.map_or(Ok(()), |promise| promise::settle(cx, promise, outcome))
}

fn has_failed(cx: &mut Realm, id: ModuleId) -> bool {
    let root = progress(cx, id).cycle_root.unwrap_or(id);
    progress(cx, id).error.is_some() || progress(cx, root).error.is_some()
}

/// Runs the importers that were waiting only for this module, or for those that it frees.
fn succeed(cx: &mut Realm, id: ModuleId) -> Result<()> {
    if progress(cx, id).error.is_some() {
        return Ok(());
    }
    finish(cx, id, Ok(Value::UNDEFINED))?;
    let (mut ready, mut ended) = (Vec::new(), vec![id]);
    while let Some(id) = ended.pop() {
        for importer in progress(cx, id).waiting_importers.clone() {
            progress(cx, importer).pending_dependencies -= 1;
            if progress(cx, importer).pending_dependencies == 0 && !has_failed(cx, importer) {
                ready.push((progress(cx, importer).async_order, importer));
                ended.extend((!module(cx, importer).awaits()).then_some(importer));
            }
        }
    }
    ready.sort_unstable();
    for (_, importer) in ready {
        if progress(cx, importer).error.is_some() {
            continue;
        }
        if execute(cx, importer).is_err() {
            let error = cx.catch()?;
            fail(cx, importer, error)?;
        } else if !module(cx, importer).awaits() {
            finish(cx, importer, Ok(Value::UNDEFINED))?;
        }
    }
    Ok(())
}

fn fail(cx: &mut Realm, id: ModuleId, error: Value) -> Result<()> {
    let mut pending = vec![id];
    while let Some(id) = pending.pop() {
        if progress(cx, id).error.is_none() {
            finish(cx, id, Err(error))?;
            pending.extend(progress(cx, id).waiting_importers.iter().rev());
        }
    }
    Ok(())
}
