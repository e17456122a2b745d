//! `js!`: a script inside a Rust expression.

use jsmelt_compiler::embedded::{self, Block};
use jsmelt_compiler::{Input, Report};
use jsmelt_front::{Dialect, Options};
use jsmelt_ir::Source;
use proc_macro::Delimiter::{Brace, Parenthesis};
use proc_macro::{Span, TokenStream};

use crate::cursor::{Cursor, raw_string};
use crate::output::{Error, Result, as_warning, fail, group, rust};
use crate::reconstruct::Reconstruction;

const RAW_USAGE: &str = "`js!(r\"a + 1\", a = value)`";

/// What comes before the script: `in cx;`, `dialect name;` and `use { globals };`, in any order.
#[derive(Default)]
struct Header {
    context: Option<TokenStream>,
    dialect: Dialect,
    globals: Option<Vec<String>>,
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let mut cursor = Cursor::new(input);
    let header = Header::parse(&mut cursor)?;
    let raw =
        cursor.tokens.front().and_then(raw_string).filter(|_| cursor.tokens.len() == 1 || cursor.has(1, ","));
    let Some((text, opening)) = raw else {
        let script = Reconstruction::new(cursor.tokens);
        if is_in_editor() {
            return Ok(header.sketch(&script));
        }
        let error = |Report { diagnostic, .. }| Error {
            span: script.span_at(diagnostic.span.start as usize),
            message: format!("{}: {}", diagnostic.title(), diagnostic.message)
                .replacen("error: ", "", 1)
                .replacen("warning: ", "", 1),
        };
        return header.compile(source(Span::call_site(), &script.text), &script.arguments, error);
    };

    let span = cursor.span();
    cursor.tokens.pop_front();
    // The padding makes columns on the first line those of the `.rs` file.
    let text = " ".repeat(span.column().saturating_sub(1) + opening) + &text;
    let error = |report| Error { span, message: embedded::describe(&report) };
    header.compile(source(span, &text), &named_arguments(cursor)?, error)
}

/// rust-analyzer gives tokens no lines or columns, without which a script cannot be rebuilt.
fn is_in_editor() -> bool {
    let host = std::env::current_exe().unwrap_or_default();
    host.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
}

fn source(place: Span, text: &str) -> Source {
    let mut source = Source::new(place.file(), text);
    source.first_line = place.line() as u32;
    source
}

fn named_arguments(mut cursor: Cursor) -> Result<Vec<(String, TokenStream)>> {
    let mut arguments = Vec::new();
    while cursor.eat(",") && !cursor.tokens.is_empty() {
        let name = cursor.name(RAW_USAGE)?;
        cursor.expect("=", RAW_USAGE)?;
        // A comma may also sit inside `<…>` or `|…|`, so only one before `name =` ends the value.
        let value = cursor.take_until(|it| it.has(0, ",") && (it.tokens.len() == 1 || it.has(2, "=")));
        let text = name.to_string().trim_start_matches("r#").to_string();
        if value.is_empty() {
            return fail(name.span(), format!("`{text}` has no value"));
        }
        if arguments.iter().any(|(earlier, _)| *earlier == text) {
            return fail(name.span(), format!("`{text}` is given twice"));
        }
        arguments.push((text, value));
    }
    Ok(arguments)
}

impl Header {
    fn parse(cursor: &mut Cursor) -> Result<Header> {
        let mut header = Header::default();
        loop {
            if header.context.is_none() && cursor.eat("in") {
                header.context = Some(cursor.take_until(|it| it.has(0, ";")));
                cursor.expect(";", "`js! { in cx; … }`")?;
            } else if cursor.has(0, "dialect") && cursor.has_name(1) && cursor.has(2, ";") {
                cursor.eat("dialect");
                header.dialect = cursor.dialect()?;
                cursor.eat(";");
            } else if cursor.has(0, "use") && cursor.has(2, ";") && cursor.has_group(1, Brace) {
                cursor.eat("use");
                header.globals.get_or_insert_default().extend(cursor.names(Brace, "`use { rate, parse };`")?);
                cursor.eat(";");
            } else {
                return Ok(header);
            }
        }
    }

    /// An expression that uses the same Rust values as the block, and has its type. Only parsing tells whether an
    /// `await` is at the top level, so with one the type is left open.
    fn sketch(self, script: &Reconstruction) -> TokenStream {
        let call = self.call(rust("::jsmelt::raw::unknown(())"), &script.arguments);
        if script.text.contains("await") {
            TokenStream::from_iter([rust("::jsmelt::raw::unknown"), call])
        } else {
            call
        }
    }

    fn compile(
        self,
        source: Source,
        arguments: &[(String, TokenStream)],
        error: impl Fn(Report) -> Error,
    ) -> Result<TokenStream> {
        let block_parameters = Some(arguments.iter().map(|(name, _)| name.clone()).collect());
        let options =
            Options { dialect: self.dialect, completion_value: true, block_parameters, ..Options::default() };
        // Where the host has a context of its own, it may have set any global, unless it lists them.
        let globals = self.globals.as_deref().or(self.context.is_none().then_some(&[][..]));
        let Block { rust: script, awaits, undeclared } =
            crate::with_compiler(|| embedded::block(&Input { source, options }, globals))
                .map_err(|reports| reports.into_iter().map(&error).collect::<Vec<_>>())?;
        let warnings =
            undeclared.into_iter().map(&error).map(|Error { span, message }| as_warning(span, &message));
        let script = group(Brace, warnings.chain([rust(&script)]));

        let call = self.call(script, arguments);
        Ok(if awaits { TokenStream::from_iter([rust("::jsmelt::support::awaited"), call]) } else { call })
    }

    /// Expands to `(match (&(a), &(b)) { values => context.run_block(…, &[&values.0, &values.1]) })`,
    /// which evaluates every argument before it touches the context.
    fn call(self, script: TokenStream, arguments: &[(String, TokenStream)]) -> TokenStream {
        let borrowed = arguments
            .iter()
            .flat_map(|(_, value)| [rust("&"), group(Parenthesis, [value.clone()]), rust(",")]);
        let values: String = (0..arguments.len()).map(|index| format!("&__jsmelt_values.{index},")).collect();
        let runner = match self.context {
            Some(context) => [group(Parenthesis, [context]), rust(".run_block")],
            None => [rust("::jsmelt::Context"), rust("::run_block_on_thread")],
        };
        let call = runner.into_iter().chain([group(Parenthesis, [script, rust(&format!(", &[{values}]"))])]);
        let arm = [rust("__jsmelt_values =>")].into_iter().chain(call);
        group(Parenthesis, [rust("match"), group(Parenthesis, borrowed), group(Brace, arm)])
    }
}
