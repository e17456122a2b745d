//! What TypeScript's syntax means under the options of a `tsconfig.json`. The passes here run before
//! the scope analysis, while the types are still in the tree.

mod design_types;
mod enum_values;
#[cfg(feature = "jsx")]
mod jsx;

pub(crate) use design_types::{DesignType, Metadata, MetadataEntry};
pub(crate) use enum_values::inline_enum_values;
#[cfg(feature = "jsx")]
pub use jsx::transform_jsx;

/// Refuses a file that may have JSX.
#[cfg(not(feature = "jsx"))]
pub fn transform_jsx(
    source: &jsmelt_ir::Source,
    _: crate::InputType,
    _: &CompilerOptions,
) -> Result<jsmelt_ir::Source, Vec<crate::Diagnostic>> {
    if !crate::parse::may_have_jsx(source) {
        return Ok(source.clone());
    }
    let message = "JSX needs the cargo feature \"jsx\" of jsmelt: turn it on in Cargo.toml";
    Err(vec![crate::Diagnostic::error(crate::DiagnosticKind::Unsupported, message, Default::default())])
}

/// The options of a `tsconfig.json` that change what a program does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompilerOptions {
    pub class_fields: ClassFields,
    pub module: ModuleOutput,
    pub verbatim_module_syntax: bool,
    /// `esModuleInterop` is `false`.
    pub without_interop: bool,
    pub resolve_json_module: bool,
    pub always_strict: bool,
    pub experimental_decorators: bool,
    pub emit_decorator_metadata: bool,
    /// `strictNullChecks` is off, so that `T | null` has the metadata of `T`.
    pub ignores_null: bool,
    pub jsx: JsxMode,
    pub jsx_factory: Option<String>,
    pub jsx_fragment_factory: Option<String>,
    pub jsx_import_source: Option<String>,
}

/// What `target` and `useDefineForClassFields` make of a class's fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClassFields {
    /// As in JavaScript, so they are initialised before the parameter properties.
    #[default]
    Native,
    /// They are defined after the parameter properties.
    Defined,
    /// They are assigned after the parameter properties, and only if they have an initialiser.
    Assigned,
}

/// What `module` makes of a file whose extension and package leave its kind open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModuleOutput {
    #[default]
    AsWritten,
    /// CommonJS, as for `node16` and its successors.
    Node,
    /// CommonJS, in which `import()` is a `require` too.
    CommonJs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum JsxMode {
    #[default]
    Classic,
    Automatic,
    AutomaticForDevelopment,
    /// It is left for another tool.
    Preserve,
}

/// What the later stages need to know of a file's options and types.
#[derive(Default)]
pub(crate) struct TypeScript<'a> {
    /// The defaults, for JavaScript.
    pub options: CompilerOptions,
    pub metadata: Metadata<'a>,
}

impl TypeScript<'_> {
    /// Whether `import()` stands for a `require` in a later job.
    pub fn requires_instead_of_import(&self, is_commonjs: bool) -> bool {
        is_commonjs && self.options.module == ModuleOutput::CommonJs
    }
}
