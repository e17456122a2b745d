//! `include_js!`: a script file as a Rust module.

use std::env;
use std::path::PathBuf;

use jsmelt_compiler::Build;
use proc_macro::{Delimiter, TokenStream, TokenTree};

use crate::cursor::{Cursor, string};
use crate::output::{Error, Result, as_warning, fail, group, rust};

const USAGE: &str = "`include_js!(mod name = \"js/file.js\", dialect = banana)`";

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let mut cursor = Cursor::new(input);
    let attributes_and_visibility = cursor.take_until(|it| it.has(0, "mod"));
    cursor.expect("mod", USAGE)?;
    let name = TokenTree::from(cursor.name(USAGE)?);
    cursor.expect("=", USAGE)?;
    let span = cursor.span();
    let Some(path) = cursor.tokens.pop_front().as_ref().and_then(string) else {
        return fail(span, format!("expected a path in quotes, without escapes, as in {USAGE}"));
    };

    let mut build = Build::new();
    build.root(env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()).file(path);
    read_options(cursor, &mut build)?;

    let generated = crate::with_compiler(|| build.generate()).map_err(|error| {
        error.messages().iter().map(|message| Error { span, message: message.clone() }).collect::<Vec<_>>()
    })?;
    // rustc tells cargo of every included file, which makes a change to one rebuild the crate.
    let tracked = generated
        .files
        .iter()
        .map(|file| rust(&format!("const _: &[u8] = ::core::include_bytes!({file:?});")));
    let warnings = generated.warnings.iter().map(|warning| as_warning(span, warning));
    let body = group(Delimiter::Brace, tracked.chain(warnings).chain([rust(&generated.rust)]));
    Ok([attributes_and_visibility, rust("mod"), name.into(), body].into_iter().collect())
}

fn read_options(mut cursor: Cursor, build: &mut Build) -> Result<()> {
    let mut checks_globals = false;
    while cursor.eat(",") && !cursor.tokens.is_empty() {
        if cursor.eat("types") {
            build.types(true);
        } else if cursor.eat("dialect") {
            cursor.expect("=", USAGE)?;
            build.dialect(cursor.dialect()?);
        } else if cursor.eat("globals") {
            cursor.expect("=", "`globals = [\"rate\"]`")?;
            build.globals(cursor.names(Delimiter::Bracket, "`globals = [\"rate\"]`")?);
            checks_globals = true;
        } else if cursor.eat("host_modules") {
            cursor.expect("=", "`host_modules = [\"host:db\"]`")?;
            cursor
                .names(Delimiter::Bracket, "`host_modules = [\"host:db\"]`")?
                .into_iter()
                .fold(&mut *build, Build::host_module);
            checks_globals = true;
        } else {
            return fail(cursor.span(), "expected `dialect`, `globals`, `host_modules` or `types`");
        }
    }
    build.for_macro(checks_globals);
    if cursor.tokens.is_empty() {
        Ok(())
    } else {
        fail(cursor.span(), format!("expected nothing more, as in {USAGE}"))
    }
}
