//! What calls say: which modules they load, which files they read or write, and whether they make functions.

use jsmelt_ir::LoadKind;
use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::collect::Finder;
use super::values::{FOREIGN_REQUIRE, FUNCTION, REQUIRE, Value, argument, plain_callee};
use super::{ANY, Access, Load, Pattern};
use crate::{Need, ir_span};

/// What a function of `fs`, or one like it, does with each of its first arguments.
fn accesses(function: &str) -> &'static [Access] {
    match function.strip_suffix("Sync").unwrap_or(function) {
        "readFile" | "createReadStream" | "readdir" | "opendir" => &[Access::Read],
        "copyFile" | "cp" | "copy" => &[Access::Read, Access::Written],
        "rename" => &[Access::Written, Access::Written],
        "writeFile" | "appendFile" | "createWriteStream" | "mkdir" | "mkdtemp" | "rm" | "rmdir"
        | "unlink" | "truncate" => &[Access::Written],
        _ => &[],
    }
}

fn property<'p, 'a>(object: &'p Expression<'a>, name: &str) -> Option<&'p Expression<'a>> {
    let Expression::ObjectExpression(object) = object.get_inner_expression() else { return None };
    let mut properties = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
    properties.find(|it| it.key.is_specific_static_name(name)).map(|it| &it.value)
}

/// Whether a name is one that bundlers give to the real `require`.
fn is_renamed_require(callee: &Expression) -> bool {
    let name = callee.get_identifier_reference().map_or("", |it| it.name.as_str());
    let stem = name.trim_matches(|it: char| it == '_' || it == '$' || it.is_ascii_digit());
    matches!(stem, "require" | "non_webpack_require")
}

impl<'a> Finder<'a, '_> {
    pub fn load(&mut self, specifier: &Expression<'a>, kind: LoadKind, need: Need) -> &mut Load {
        let (span, specifier) = (ir_span(specifier.span()), self.evaluator.text(specifier));
        let load = Load {
            specifier,
            span,
            kind,
            need,
            module_type: None,
            only_resolves: false,
            folders: Vec::new(),
        };
        self.uses.loads.push_mut(load)
    }

    pub fn need_of_certain_load(&self) -> Need {
        if self.conditions == 0 { Need::Always } else { Need::IfReached }
    }

    pub fn dynamic_import(&mut self, import: &ImportExpression<'a>, is_awaited: bool) {
        let attribute =
            import.options.as_ref().and_then(|options| property(property(options, "with")?, "type"));
        let module_type = attribute.map(|it| self.evaluator.text(it).text);
        let module_type = module_type.or(import.options.as_ref().map(|_| ANY.into()));
        let need = if is_awaited { self.need_of_certain_load() } else { Need::IfReached };
        self.load(&import.source, self.import_kind, need).module_type = module_type;
    }

    pub fn call(&mut self, callee: &Expression<'a>, arguments: &[Argument<'a>], is_new: bool) {
        let callee = plain_callee(callee);
        let (value, name) = (self.evaluator.value(callee), self.evaluator.function_name(callee));
        self.note_function_maker(callee, &value, arguments, is_new);
        let Some(first) = argument(arguments, 0) else { return };
        if value.is(REQUIRE) {
            self.load(first, LoadKind::Require, self.need_of_certain_load());
        } else if value.is(FOREIGN_REQUIRE) {
            // It may find the module that this file would, or any other.
            let load = self.load(first, LoadKind::Require, Need::Perhaps);
            if !load.specifier.constant().is_some_and(jsmelt_ir::is_builtin) {
                self.load(first, LoadKind::Require, Need::IfReached).specifier = Pattern::of_text(ANY);
            }
        } else if value.is("require.resolve") || value.is("import.meta.resolve") {
            let folders = match argument(arguments, 1).and_then(|options| property(options, "paths")) {
                Some(Expression::ArrayExpression(array)) => array
                    .elements
                    .iter()
                    .filter_map(|it| Some(self.evaluator.text(it.as_expression()?)))
                    .collect(),
                _ => Vec::from_iter((arguments.len() > 1).then(Pattern::default)),
            };
            let kind = if value.is("require.resolve") { LoadKind::Require } else { LoadKind::Import };
            let load = self.load(first, kind, Need::Perhaps);
            (load.only_resolves, load.folders) = (true, folders);
        } else if is_renamed_require(callee) {
            self.load(first, LoadKind::Require, Need::Perhaps);
        } else if name == "createRequire" {
            self.evaluator.text(first);
        }

        let opens_to_write =
            matches!(argument(arguments, 1), Some(Expression::StringLiteral(flags)) if flags.value != "r");
        let accesses = match name.as_str() {
            "open" | "openSync" if opens_to_write => &[Access::Written],
            "open" | "openSync" => &[Access::Read],
            other => accesses(other),
        };
        for (path, &access) in arguments.iter().map_while(Argument::as_expression).zip(accesses) {
            let path = self.evaluator.text(path);
            self.note_path(path, access);
        }
    }

    /// Lowering knows `Function` by its own name.
    fn note_function_maker(
        &mut self,
        callee: &Expression<'a>,
        value: &Value,
        arguments: &[Argument<'a>],
        is_new: bool,
    ) {
        let property = callee.as_member_expression().and_then(MemberExpression::static_property_name);
        let makes_function = match value {
            Value::Name(name) if name == FUNCTION => !callee.is_specific_id(FUNCTION),
            Value::Name(name) if name == "Reflect.construct" || name == "Reflect.apply" => {
                argument(arguments, 0).is_some_and(|target| self.evaluator.value(target).is(FUNCTION))
            }
            Value::Name(name) if matches!(&**name, "Function.call" | "Function.apply" | "Function.bind") => {
                true
            }
            _ => is_new && property.is_some_and(|name| self.evaluator.function_properties.contains(name)),
        };
        if makes_function {
            self.uses.makes_function.get_or_insert(ir_span(callee.span()));
        }
    }
}
