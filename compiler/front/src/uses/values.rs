//! What an expression is known to be, without running it.

use jsmelt_ir::{LoadKind, is_builtin};
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJs, walk_js};
use oxc_semantic::{Scoping, SymbolId};
use oxc_span::{GetSpan, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ANY, Anchor, Pattern};

/// Each expression is evaluated anew from every one around it, so this bounds the work.
const DEEPEST: u32 = 12;
const LONGEST_TEXT: usize = 1 << 16;

pub(super) const REQUIRE: &str = "require";
/// One that `createRequire` has made for a place that is only known at run time.
pub(super) const FOREIGN_REQUIRE: &str = "require from elsewhere";
pub(super) const FUNCTION: &str = "Function";

#[derive(Clone, Debug)]
pub(super) enum Value {
    Text(Pattern),
    /// A global or one of Node's modules, and properties of it, with dots between.
    Name(String),
    Unknown,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    Expression(&'a Expression<'a>),
    Module(&'a str),
}

/// The first value that a variable is given: an origin, or one of its properties.
#[derive(Clone, Copy)]
struct Definition<'a> {
    origin: Origin<'a>,
    property: Option<&'a str>,
    is_only: bool,
}

pub(super) struct Evaluator<'a, 's> {
    scoping: &'s Scoping,
    is_commonjs: bool,
    definitions: FxHashMap<SymbolId, Definition<'a>>,
    known: FxHashMap<SymbolId, Value>,
    /// The paths that a longer one, or a variable, is made from. They are no use of a file by themselves.
    pub consumed: FxHashSet<Span>,
    /// The properties that are given `Function` as their value.
    pub function_properties: FxHashSet<&'a str>,
    depth: u32,
}

impl Value {
    pub fn is(&self, wanted: &str) -> bool {
        matches!(self, Value::Name(name) if name == wanted)
    }

    fn own_file(rest: &str) -> Value {
        Value::Text(Pattern { anchor: Some(Anchor::OwnFile), ..Pattern::of_text(rest) })
    }

    fn of_module(specifier: &str) -> Value {
        match is_builtin(specifier) {
            true => Value::Name(format!("node:{}", specifier.trim_start_matches("node:").replace('/', "."))),
            false => Value::Unknown,
        }
    }

    fn of_global(name: &str) -> Value {
        Value::Name(if name == "global" { "globalThis" } else { name }.to_owned())
    }

    fn property(self, property: &str) -> Value {
        match (self, property) {
            (Value::Name(name), _) if name == "globalThis" => Value::of_global(property),
            (Value::Name(name), "url" | "filename") if name == "import.meta" => Value::own_file(""),
            (Value::Name(name), "dirname") if name == "import.meta" => Value::own_file("/.."),
            (Value::Name(name), "default") if name.starts_with("node:") => Value::Name(name),
            (Value::Name(name), _) => Value::Name(format!("{name}.{property}")),
            (url @ Value::Text(_), "href" | "pathname") => url,
            _ => Value::Unknown,
        }
    }

    /// What is still worth knowing if the expression may have other values too.
    fn into_alternative(self) -> Option<Value> {
        match self {
            Value::Text(path) if path.anchor.is_some() => {
                Some(Value::Text(Pattern { has_alternatives: true, ..path }))
            }
            name if name.is(REQUIRE) || name.is(FUNCTION) => Some(name),
            _ => None,
        }
    }
}

/// The expression that a call calls, without the `(0, …)` of transpilers.
pub(super) fn plain_callee<'p, 'a>(callee: &'p Expression<'a>) -> &'p Expression<'a> {
    match callee.get_inner_expression() {
        Expression::SequenceExpression(it) => {
            it.expressions.last().map_or(callee, Expression::get_inner_expression)
        }
        other => other,
    }
}

pub(super) fn argument<'p, 'a>(arguments: &'p [Argument<'a>], index: usize) -> Option<&'p Expression<'a>> {
    arguments.get(index)?.as_expression()
}

fn unknown_text() -> Pattern {
    Pattern::of_text(ANY)
}

/// A folder that depends on where the program runs.
fn foreign_folder() -> Pattern {
    Pattern::of_text(format!("/{ANY}"))
}

impl<'a, 's> Evaluator<'a, 's> {
    pub fn new(program: &Program<'a>, scoping: &'s Scoping) -> Self {
        let mut evaluator = Evaluator {
            scoping,
            is_commonjs: program.source_type.is_commonjs(),
            definitions: FxHashMap::default(),
            known: FxHashMap::default(),
            consumed: FxHashSet::default(),
            function_properties: FxHashSet::default(),
            depth: 0,
        };
        evaluator.visit_program(program);
        evaluator
    }

    pub fn symbol(&self, reference: &IdentifierReference) -> Option<SymbolId> {
        self.scoping.get_reference(reference.reference_id.get()?).symbol_id()
    }

    pub fn value(&mut self, expression: &Expression<'a>) -> Value {
        if self.depth == DEEPEST {
            return Value::Unknown;
        }
        self.depth += 1;
        let value = self.evaluate(expression.get_inner_expression());
        self.depth -= 1;
        value
            .filter(|it| !matches!(it, Value::Text(it) if it.text.len() > LONGEST_TEXT))
            .unwrap_or(Value::Unknown)
    }

    /// The text of an expression that its parent takes over.
    pub fn text(&mut self, expression: &Expression<'a>) -> Pattern {
        let Value::Text(pattern) = self.value(expression) else { return unknown_text() };
        self.consumed.insert(expression.get_inner_expression().span());
        pattern
    }

    /// `start`, followed by the text of an expression.
    fn append(&mut self, mut start: Pattern, separator: &str, next: Option<&Expression<'a>>) -> Pattern {
        start.text += separator;
        match next.map(|next| self.value(next)) {
            Some(Value::Text(Pattern { anchor: None, text, .. })) => start.text += &text,
            _ => start.text.push(ANY),
        }
        start
    }

    /// The last part of a function's name, without the number that a bundler adds.
    pub fn function_name(&mut self, callee: &Expression<'a>) -> String {
        let callee = plain_callee(callee);
        match (self.value(callee), callee) {
            (Value::Name(name), _) => name.rsplit('.').next().unwrap_or_default().to_owned(),
            (_, Expression::Identifier(it)) => {
                it.name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '$').to_owned()
            }
            (_, other) => other
                .as_member_expression()
                .and_then(|it| it.static_property_name())
                .unwrap_or_default()
                .to_owned(),
        }
    }

    fn evaluate(&mut self, expression: &Expression<'a>) -> Option<Value> {
        Some(match expression {
            Expression::StringLiteral(it) => Value::Text(Pattern::of_text(it.value.as_str())),
            Expression::Identifier(it) => match (self.symbol(it), it.name.as_str()) {
                (Some(symbol), _) => self.variable(symbol),
                (None, "__filename") => Value::own_file(""),
                (None, "__dirname") => Value::own_file("/.."),
                (None, REQUIRE) if !self.is_commonjs => return None,
                (None, name) => Value::of_global(name),
            },
            Expression::ImportMeta(_) => Value::Name("import.meta".to_owned()),
            Expression::TemplateLiteral(it) => {
                let piece = |index: usize| it.quasis[index].value.cooked.map_or("", |text| text.as_str());
                let mut pattern = Pattern::of_text(piece(0));
                for (index, part) in it.expressions.iter().enumerate() {
                    let is_first = index == 0 && piece(0).is_empty();
                    pattern = if is_first { self.text(part) } else { self.append(pattern, "", Some(part)) };
                    pattern.text += piece(index + 1);
                }
                Value::Text(pattern)
            }
            Expression::BinaryExpression(it) if it.operator == BinaryOperator::Addition => {
                let left = self.text(&it.left);
                Value::Text(self.append(left, "", Some(&it.right)))
            }
            Expression::ConditionalExpression(it) => self.either(&it.consequent, &it.alternate)?,
            Expression::LogicalExpression(it) => self.either(&it.left, &it.right)?,
            Expression::AwaitExpression(it) => match it.argument.get_inner_expression() {
                Expression::ImportExpression(import) => {
                    Value::of_module(self.text(&import.source).constant()?)
                }
                other => self.value(other),
            },
            Expression::CallExpression(it) => self.call(it)?,
            Expression::NewExpression(it) if self.function_name(&it.callee) == "URL" => {
                let first = argument(&it.arguments, 0)?;
                let Some(base) = argument(&it.arguments, 1) else {
                    return Some(Value::Text(self.text(first)));
                };
                let base = Some(self.text(base)).filter(|base| base.anchor.is_some())?;
                let separator = if base.text.ends_with('/') { "" } else { "/../" };
                let mut path = self.append(base, separator, Some(first));
                path.text = jsmelt_ir::decode_url_path(&path.text)?.0;
                Value::Text(path)
            }
            other => {
                let member = other.as_member_expression()?;
                let (object, name) = (member.object().get_inner_expression(), member.static_property_name()?);
                if name == "constructor" && is_function_or_its_prototype(object) {
                    return Some(Value::Name(FUNCTION.to_owned()));
                }
                let value = self.value(object).property(name);
                self.consumed.extend(matches!(value, Value::Text(_)).then(|| object.span()));
                value
            }
        })
    }

    fn either(&mut self, first: &Expression<'a>, second: &Expression<'a>) -> Option<Value> {
        self.value(first).into_alternative().or_else(|| self.value(second).into_alternative())
    }

    pub fn variable(&mut self, symbol: SymbolId) -> Value {
        if let Some(value) = self.known.get(&symbol) {
            return value.clone();
        }
        let Some(&Definition { origin, property, is_only }) = self.definitions.get(&symbol) else {
            return Value::Unknown;
        };
        // A variable may be defined through itself.
        self.known.insert(symbol, Value::Unknown);
        let whole = match origin {
            Origin::Expression(expression) => self.value(expression),
            Origin::Module(specifier) => Value::of_module(specifier),
        };
        let mut value = property.into_iter().fold(whole, Value::property);
        if !is_only || self.scoping.symbol_is_mutated(symbol) {
            value = value.into_alternative().unwrap_or(Value::Unknown);
        }
        self.known.insert(symbol, value.clone());
        value
    }

    fn call(&mut self, call: &CallExpression<'a>) -> Option<Value> {
        let (callee, first) = (self.value(plain_callee(&call.callee)), argument(&call.arguments, 0));
        if callee.is(REQUIRE) || callee.is(FOREIGN_REQUIRE) {
            return Some(Value::of_module(self.text(first?).constant()?));
        }
        if callee.is("require.resolve") || callee.is("import.meta.resolve") {
            let kind = if callee.is("require.resolve") { LoadKind::Require } else { LoadKind::Import };
            let target = self.text(first?);
            return Some(Value::Text(match target.constant() {
                Some(specifier) => Pattern {
                    anchor: Some(Anchor::Resolved(specifier.to_owned(), kind)),
                    ..Pattern::default()
                },
                None if jsmelt_ir::is_relative(&target.text) && target.anchor.is_none() => {
                    return Some(Value::own_file(&format!("/../{}", target.text)));
                }
                None => target,
            }));
        }
        Some(Value::Text(match self.function_name(&call.callee).as_str() {
            "createRequire" => {
                let base = self.text(first?);
                let is_foreign = base.anchor.is_none() && base.text.starts_with('/');
                return Some(Value::Name(if is_foreign { FOREIGN_REQUIRE } else { REQUIRE }.to_owned()));
            }
            "__importDefault"
            | "__importStar"
            | "__toESM"
            | "_interopRequireDefault"
            | "_interopRequireWildcard" => {
                return Some(self.value(first?));
            }
            "cwd" | "homedir" | "tmpdir" => foreign_folder(),
            "dirname" => {
                let path = self.text(first?);
                Pattern { text: path.text + "/..", ..path }
            }
            "fileURLToPath" | "pathToFileURL" | "normalize" | "realpathSync" | "String" => self.text(first?),
            "toString" => self.text(call.callee.as_member_expression()?.object()),
            name @ ("join" | "resolve") => {
                let mut path = self.text(first?);
                if path.anchor.is_none() && call.arguments.len() == 1 && name == "join" {
                    // This is the method of arrays.
                    return None;
                }
                if name == "resolve"
                    && path.anchor.is_none()
                    && !(path.text.starts_with(ANY) && call.arguments.len() > 1)
                {
                    path.text = format!("{}/{}", foreign_folder().text, path.text);
                }
                call.arguments[1..]
                    .iter()
                    .fold(path, |path, next| self.append(path, "/", next.as_expression()))
            }
            _ => return None,
        }))
    }

    fn define(&mut self, symbol: Option<SymbolId>, origin: Origin<'a>, property: Option<&'a str>) {
        let Some(symbol) = symbol else { return };
        let definition = self.definitions.entry(symbol).and_modify(|earlier| earlier.is_only = false);
        definition.or_insert(Definition { origin, property, is_only: true });
    }
}

fn is_function_or_its_prototype(expression: &Expression) -> bool {
    match expression {
        Expression::CallExpression(call) if call.callee_name() == Some("getPrototypeOf") => {
            argument(&call.arguments, 0).is_some_and(|it| it.get_inner_expression().is_function())
        }
        other => other.is_function(),
    }
}

/// Finds the definitions.
impl<'a> VisitJs<'a> for Evaluator<'a, '_> {
    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        let origin = it.init.as_ref().map(|init| Origin::Expression(self.alloc(init)));
        match (origin, &it.id) {
            (Some(origin), BindingPattern::BindingIdentifier(id)) => {
                self.define(id.symbol_id.get(), origin, None)
            }
            (Some(origin), BindingPattern::ObjectPattern(pattern)) => {
                for property in &pattern.properties {
                    if let (PropertyKey::StaticIdentifier(key), BindingPattern::BindingIdentifier(id)) =
                        (&property.key, &property.value)
                    {
                        self.define(id.symbol_id.get(), origin, Some(key.name.as_str()));
                    }
                }
            }
            _ => {}
        }
        walk_js::walk_variable_declarator(self, it);
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        let is_function = it.right.is_specific_id(FUNCTION);
        match &it.left {
            AssignmentTarget::AssignmentTargetIdentifier(id) => {
                let symbol = self.symbol(id);
                // Whatever else the variable holds, a call of it may then need the interpreter.
                symbol.filter(|_| is_function).inspect(|symbol| _ = self.definitions.remove(symbol));
                self.define(symbol, Origin::Expression(self.alloc(&it.right)), None);
            }
            AssignmentTarget::StaticMemberExpression(member) if is_function => {
                self.function_properties.insert(member.property.name.as_str());
            }
            _ => {}
        }
        walk_js::walk_assignment_expression(self, it);
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        if let (PropertyKey::StaticIdentifier(key), true) = (&it.key, it.value.is_specific_id(FUNCTION)) {
            self.function_properties.insert(key.name.as_str());
        }
        walk_js::walk_object_property(self, it);
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        for specifier in it.specifiers.iter().flatten() {
            let origin = Origin::Module(it.source.value.as_str());
            self.define(specifier.local().symbol_id.get(), origin, crate::scope::imported_name(specifier));
        }
    }

    fn visit_ts_import_equals_declaration(&mut self, it: &TSImportEqualsDeclaration<'a>) {
        if let TSModuleReference::ExternalModuleReference(module) = &it.module_reference {
            self.define(it.id.symbol_id.get(), Origin::Module(module.expression.value.as_str()), None);
        }
    }
}
