//! jsmelt's front end: decodes, parses and checks a script, and lowers it to the IR. It is the only
//! crate that sees a syntax tree.

#![forbid(unsafe_code)]

mod call_targets;
mod diagnostic;
mod dialect;
mod entered;
mod erase;
mod exports;
mod input;
mod lower;
mod module_syntax;
mod nesting;
mod owners;
mod parse;
mod scope;
mod typescript;
pub mod typings;
pub mod uses;

use jsmelt_ir::{LoadKind, Source, Span, Unit};
use oxc_allocator::Allocator;

pub use diagnostic::{Diagnostic, DiagnosticKind, Severity};
pub use dialect::Dialect;
pub use entered::{Entered, lower_entered};
pub use erase::{is_declaration_file, is_typescript};
pub use exports::{Export, Parameter, PlainType, Signature, exports};
pub use input::{
    decode_data_url, decode_source, detect_input_type, detect_input_type_with, encoding_warning, read_source,
};
pub use module_syntax::{ModuleSyntax, module_syntax};
pub use nesting::with_large_stack;
pub use typescript::transform_jsx;
pub use typescript::{ClassFields, CompilerOptions, JsxMode, ModuleOutput};
use uses::Uses;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum InputType {
    /// A classic script, whose top-level declarations are global.
    #[default]
    Script,
    CommonJs,
    Module,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub dialect: Dialect,
    /// Only JavaScript has more than one.
    pub input_type: InputType,
    /// Whether the entry returns the value of the last expression statement, as `eval` does.
    pub completion_value: bool,
    /// Makes a script's declarations local, and gives its entry these parameters.
    pub block_parameters: Option<Vec<String>>,
    /// Whether this is one entry of a REPL session, whose top-level variables outlive it.
    pub is_interactive: bool,
    /// Files and folders of modules to add to the program, though its source does not name them.
    pub include: Vec<std::path::PathBuf>,
    /// Reads every imported file as an ES module, as browsers do, and not by Node's rule.
    pub imports_are_modules: bool,
}

#[derive(Clone, Debug)]
pub struct Lowered {
    pub unit: Unit,
    pub warnings: Vec<Diagnostic>,
    /// The modules that the source names, in source order.
    pub requests: Vec<ModuleRequest>,
    /// The first place that may hand `eval` or `Function` a string that is not a constant.
    pub evaluates_source: Option<Span>,
}

/// A module that a source names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleRequest {
    /// None if it is computed.
    pub specifier: Option<String>,
    pub span: Span,
    pub kind: LoadKind,
    pub need: Need,
}

/// How much a source depends on a module that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The call only looks as if it loads a module.
    Perhaps,
    IfReached,
    Always,
}

/// What a source text is compiled as.
#[derive(Clone, Copy)]
enum Goal<'a> {
    Program(&'a Options),
    /// A block with a top-level `await`, whose entry returns a promise.
    AwaitingBlock(&'a Options),
    /// A module that waits to be imported or required.
    Dependency(InputType),
    /// With the description of its surroundings, if the `eval` is direct.
    Eval(Option<&'a str>),
    /// A script that was typed into the REPL.
    Entered {
        awaits: bool,
    },
    /// One function declaration, whose body must start at this offset.
    Function {
        body_start: u32,
    },
}

/// Compiles a program's own source. A module's entry also links and runs it.
pub fn lower(source: &Source, options: &Options) -> Result<Lowered, Vec<Diagnostic>> {
    dialect::lower(source, options)
}

/// What [`lower`] gives under a `tsconfig.json`, with what the source uses of the world around it.
pub fn lower_entry(
    source: &Source,
    options: &Options,
    compiler_options: &CompilerOptions,
) -> Result<(Lowered, Uses), Vec<Diagnostic>> {
    match options.dialect {
        Dialect::Js if options.block_parameters.is_some() => lower_block(source, options, compiler_options),
        Dialect::Js => compile_with(source, Goal::Program(options), compiler_options, uses::find),
        _ => Ok((lower(source, options)?, Uses::default())),
    }
}

fn lower_block(
    source: &Source,
    options: &Options,
    compiler_options: &CompilerOptions,
) -> Result<(Lowered, Uses), Vec<Diagnostic>> {
    let plain = compile_with(source, Goal::Program(options), compiler_options, uses::find);
    // A script reads `await (x)` as a call.
    if plain.as_ref().map_or(!source.text.contains("await"), |(_, uses)| !uses.names.contains_key("await")) {
        return plain;
    }
    match (compile_with(source, Goal::AwaitingBlock(options), compiler_options, uses::find), plain) {
        (Ok((lowered, uses)), _) => Ok((lowered, Uses { awaits: true, ..uses })),
        (Err(errors), Err(others)) if errors[0].span.start > others[0].span.start => Err(errors),
        (_, plain) => plain,
    }
}

/// The same for [`lower_dependency`].
pub fn lower_import(
    source: &Source,
    input_type: InputType,
    compiler_options: &CompilerOptions,
) -> Result<(Lowered, Uses), Vec<Diagnostic>> {
    match jsmelt_ir::is_json(&source.name) {
        true => {
            let uses = Uses { exports: ["default".to_owned()].into(), ..Uses::default() };
            Ok((lower_dependency(source, input_type)?, uses))
        }
        false => compile_with(source, Goal::Dependency(input_type), compiler_options, uses::find),
    }
}

/// Compiles an imported module. Its entry only makes it known to the realm, by its source's name.
pub fn lower_dependency(source: &Source, input_type: InputType) -> Result<Lowered, Vec<Diagnostic>> {
    if !jsmelt_ir::is_json(&source.name) {
        return compile(source, Goal::Dependency(input_type));
    }
    if let Err(error) = serde_json::from_str::<&serde_json::value::RawValue>(&source.text) {
        let earlier_lines = source.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = earlier_lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let span = Span { start: offset as u32, end: offset as u32 };
        return Err(vec![Diagnostic::error(DiagnosticKind::Syntax, format!("invalid JSON: {error}"), span)]);
    }
    let text = format!("export default JSON.parse({})", string_literal(&source.text));
    compile(&Source::new(&source.name, &text), Goal::Dependency(InputType::Module))
}

/// Stands in for a module that does not compile, so that importing it throws its `SyntaxError`.
pub fn lower_broken_dependency(source: &Source, error: &Diagnostic) -> Unit {
    let text = format!("throw new SyntaxError({})", string_literal(&error.message));
    compile(&Source::new(&source.name, &text), Goal::Dependency(InputType::Module))
        .expect("the stand-in is valid")
        .unit
}

fn string_literal(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Compiles the argument of `eval`. A direct one has the `surroundings` operand of its
/// [`DirectEval`](jsmelt_ir::RuntimeOp::DirectEval), and its entry must capture the `scope` operand.
pub fn lower_eval(name: &str, text: &str, surroundings: Option<&str>) -> Result<Lowered, Vec<Diagnostic>> {
    let source = if surroundings.is_some_and(scope::describes_strict_code) {
        // The parser cannot be told that a script is strict, and only the first line takes `#!`.
        let text = text.strip_prefix("#!").map_or_else(|| text.to_owned(), |rest| format!("//{rest}"));
        Source::new(name, &format!("\"use strict\";{text}"))
    } else {
        Source::new(name, text)
    };
    compile(&source, Goal::Eval(surroundings))
}

/// Compiles the arguments of a function constructor, to an entry that returns the function.
/// `keywords` is `function`, `async function*` or the like.
pub fn lower_function(keywords: &str, parameters: &str, body: &str) -> Result<Lowered, Vec<Diagnostic>> {
    let head = format!("{keywords} anonymous({parameters}\n) ");
    let source = Source::new("<anonymous>", &format!("{head}{{\n{body}\n}}"));
    compile(&source, Goal::Function { body_start: head.len() as u32 })
}

fn compile(source: &Source, goal: Goal) -> Result<Lowered, Vec<Diagnostic>> {
    compile_with(source, goal, &CompilerOptions::default(), |_| ()).map(|(lowered, ())| lowered)
}

fn compile_with<T: Send>(
    source: &Source,
    goal: Goal,
    options: &CompilerOptions,
    inspect: fn(&parse::Parsed) -> T,
) -> Result<(Lowered, T), Vec<Diagnostic>> {
    nesting::with_stack_for(&source.text, || {
        let allocator = Allocator::default();
        let parsed = parse::parse_with(&allocator, source, goal, options)?;
        let scopes = scope::analyze(&allocator, parsed.program, goal, &parsed.typescript)?;
        let mut lowered = lower::lower(source, &parsed, &scopes, goal)?;
        owners::annotate(parsed.program, &mut lowered.unit);
        Ok((lowered, inspect(&parsed)))
    })
}

impl<'a> Goal<'a> {
    fn options(self) -> Option<&'a Options> {
        if let Goal::Program(options) | Goal::AwaitingBlock(options) = self { Some(options) } else { None }
    }

    fn is_block(self) -> bool {
        self.options().is_some_and(|options| options.block_parameters.is_some())
    }

    fn awaits(self) -> bool {
        matches!(self, Goal::AwaitingBlock(_) | Goal::Entered { awaits: true })
    }

    fn input_type(self) -> InputType {
        match self {
            Goal::Program(options) | Goal::AwaitingBlock(options) => options.input_type,
            Goal::Dependency(input_type) => input_type,
            Goal::Eval(_) | Goal::Entered { .. } | Goal::Function { .. } => InputType::Script,
        }
    }
}

fn ir_span(span: oxc_span::Span) -> Span {
    Span { start: span.start, end: span.end }
}
