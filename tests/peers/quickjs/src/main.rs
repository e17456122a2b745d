//! Runs one classic script under QuickJS, with `print` and `console.log`.

use std::error::Error;

use rquickjs::context::EvalOptions;
use rquickjs::convert::Coerced;
use rquickjs::{CatchResultExt, Context, Function, Runtime};

fn main() -> Result<(), Box<dyn Error>> {
    let script = std::fs::read(std::env::args_os().nth(1).ok_or("name a script")?)?;
    let runtime = Runtime::new()?;
    runtime.set_max_stack_size(4 << 20);
    Context::full(&runtime)?.with(|cx| {
        cx.globals().set("print", Function::new(cx.clone(), |text: Coerced<String>| println!("{}", text.0)))?;
        cx.eval::<(), _>("var console = { log: print };")?;
        let mut options = EvalOptions::default();
        options.strict = false;
        cx.eval_with_options::<(), _>(script, options).catch(&cx).map_err(|error| error.to_string())?;
        while cx.execute_pending_job() {}
        Ok(())
    })
}
