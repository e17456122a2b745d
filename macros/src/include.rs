//! `include_js!`: a script file as a Rust module.

use std::env;
use std::path::PathBuf;

use jsmelt_compiler::Build;
use proc_macro::{Delimiter, TokenStream, TokenTree};

use crate::cursor::{Cursor, raw_string};
use crate::output::{Error, Result, as_warning, fail, group, rust};

const USAGE: &str = "`include_js!(mod name = \"js/file.js\", dialect = banana)`";

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let mut cursor = Cursor::new(input);
    let attributes_and_visibility = cursor.take_until(|it| it.has(0, "mod"));
    cursor.expect("mod", USAGE)?;
    let name = TokenTree::from(cursor.name(USAGE)?);
    cursor.expect("=", USAGE)?;
    let span = cursor.span();
    let Some(path) = cursor.tokens.pop_front().as_ref().and_then(path_literal) else {
        return fail(span, format!("expected a path in quotes, without escapes, as in {USAGE}"));
    };

    let mut build = Build::new();
    build.root(env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()).file(path);
    if cursor.eat(",") && cursor.eat("dialect") {
        cursor.expect("=", USAGE)?;
        build.dialect(cursor.dialect()?);
        cursor.eat(",");
    }
    if !cursor.tokens.is_empty() {
        return fail(cursor.span(), format!("expected nothing more, as in {USAGE}"));
    }

    let generated = build.generate().map_err(|error| {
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

fn path_literal(token: &TokenTree) -> Option<String> {
    let plain = || Some(token.to_string().strip_prefix('"')?.strip_suffix('"')?.to_string());
    raw_string(token).map(|(text, _)| text).or_else(|| plain().filter(|text| !text.contains('\\')))
}
