//! The long tail of operations, each a plain call into the runtime.
//!
//! Every one is a function `fn(&mut Realm, Value, …) -> Result<Value>` with one `Value` per
//! operand. The emitter and the interpreter both work from the table here, so a new operation needs
//! only a row and its function.

use crate::BinaryOp;

/// What is known about the result of a [`RuntimeOp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ValueKind {
    Any,
    Bool,
    Int32,
    String,
}

/// A runtime operation that a dialect's front end declares for itself.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct DialectOp {
    pub module: &'static str,
    pub function: &'static str,
    pub operands: &'static [&'static str],
    pub result: ValueKind,
    pub role: Role,
}

/// What the passes may assume of a [`DialectOp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Nothing: it may run a script.
    Opaque,
    /// It changes nothing, and the same operands always give the same outcome.
    Pure,
    /// It always throws.
    Fails,
    /// It only makes an object. Given one, that is an empty ordinary object which inherits from it.
    MakesHeir,
    /// It gives the global variable that its first operand names the value of its second.
    DefinesGlobal,
    /// Pure, and it returns an object unchanged.
    KeepsObject,
    /// Pure, and true if all its operands are numbers.
    TestsNumbers,
    /// Pure, and on two int32s it is this operator, with a number wrapped to an int32.
    OnInts(BinaryOp),
}

/// Passes the table of runtime operations to the macro `$consumer`. A row gives the variant, the
/// function's path under `jsmelt::raw`, its operands and the kind of its result.
#[macro_export]
macro_rules! runtime_ops {
    ($consumer:ident) => {
        $consumer! {
            ToString = ops::to_string(value) -> String;
            // These four join strings in one step.
            Concat3 = language::concat3(first, second, third) -> String;
            Concat4 = language::concat4(first, second, third, fourth) -> String;
            Concat5 = language::concat5(first, second, third, fourth, fifth) -> String;
            Concat6 = language::concat6(first, second, third, fourth, fifth, sixth) -> String;
            ToPropertyKey = language::to_property_key(value) -> Any;
            PrepareKey = language::prepare_key(object, key) -> Any;
            ToObject = language::to_object(value) -> Any;
            ThrowTypeError = language::throw_type_error(message) -> Any;
            ThrowReferenceError = language::throw_reference_error(message) -> Any;
            ThrowSyntaxError = language::throw_syntax_error(message) -> Any;
            Delete = language::delete(object, key, strict) -> Bool;

            DeclareGlobals = language::declare_globals(vars, functions, lets, consts, deletable) -> Any;
            DeclareBlockFunction = language::declare_block_function(name, deletable) -> Any;
            StoreBlockFunction = language::store_block_function(name, function) -> Any;
            DefineGlobalFunction = language::define_global_function(name, function, deletable) -> Any;
            InitializeGlobal = language::initialize_global(name, value) -> Any;
            DeleteGlobal = language::delete_global(name) -> Bool;
            HasBinding = language::has_binding(object, name) -> Bool;
            GetBinding = language::get_binding(object, name, strict) -> Any;
            SetBinding = language::set_binding(object, name, value, strict) -> Any;
            NewEvalVariables = language::new_eval_variables() -> Any;
            DeclareEvalVariable = language::declare_eval_variable(variables, name) -> Any;
            IsFunctionConstructor = language::is_function_constructor(callee) -> Bool;
            OfferFunction = language::offer_function(parameters, body, maker) -> Any;
            IsEval = language::is_eval(callee) -> Bool;
            DirectEval = language::direct_eval(source, scope, surroundings) -> Any;

            RegExpLiteral = language::regexp_literal(pattern, flags) -> Any;
            BigIntLiteral = language::bigint_literal(digits) -> Any;
            TemplateObject = language::template_object(cooked, raw) -> Any;
            DefineField = language::define_field(object, key, value) -> Any;
            DefineMethod = language::define_method(object, key, function) -> Any;
            DefineGetter = language::define_getter(object, key, function, enumerable) -> Any;
            DefineSetter = language::define_setter(object, key, function, enumerable) -> Any;
            SetLiteralPrototype = language::set_literal_prototype(object, prototype) -> Any;
            CopyProperties = language::copy_properties(object, source, excluded) -> Any;
            NewCopy = language::new_copy(source, excluded) -> Any;
            RequireDestructurable = language::require_destructurable(value) -> Any;
            Append = language::append(array, value) -> Any;
            AppendSpread = language::append_spread(array, iterable) -> Any;

            SetFunctionName = language::set_function_name(function, key, prefix) -> Any;
            MappedArguments = language::mapped_arguments(values, callee, scope, slots) -> Any;
            CallSpread = language::call_spread(callee, this, arguments, description) -> Any;
            NewSpread = language::new_spread(callee, arguments, description) -> Any;

            DefineClass = language::define_class(constructor, heritage) -> Any;
            PrototypeOf = language::prototype_of(object) -> Any;
            SuperCall = language::super_call(parent, arguments, new_target) -> Any;
            SuperGet = language::super_get(base, key, this) -> Any;
            SuperSet = language::super_set(base, key, value, this, strict) -> Any;
            DerivedResult = language::derived_result(result, this) -> Any;
            NewPrivateName = language::new_private_name(description) -> Any;
            DefinePrivate = language::define_private(object, name, value) -> Any;
            GetPrivate = language::get_private(object, name) -> Any;
            SetPrivate = language::set_private(object, name, value) -> Any;
            HasPrivate = language::has_private(object, name) -> Bool;
            AutoAccessor = language::auto_accessor(storage, key, is_setter) -> Any;

            NewMetadata = language::new_metadata(constructor) -> Any;
            DecorateElement = language::decorate_element(element, decorators, metadata, initializers, extras) -> Any;
            DecorateClass = language::decorate_class(class, decorators, metadata, extras) -> Any;
            ApplyInitializers = language::apply_initializers(initializers, this, value) -> Any;
            RunInitializers = language::run_initializers(extras, this) -> Any;
            LegacyDecorateMember = language::legacy_decorate_member(decorators, home, key, is_field) -> Any;
            LegacyDecorateClass = language::legacy_decorate_class(decorators, class) -> Any;
            ParameterDecorator = language::parameter_decorator(decorator, index) -> Any;
            MetadataDecorator = language::metadata_decorator(reflect, key, value) -> Any;
            DesignType = language::design_type(value, path) -> Any;

            ForInStart = language::for_in_start(object) -> Any;
            ForInNext = language::for_in_next(enumerator) -> Any;
            IteratesByIndex = language::iterates_by_index(iterable) -> Bool;
            ArraysIterateByIndex = language::arrays_iterate_by_index() -> Bool;
            IterationLength = language::iteration_length(iterable) -> Any;
            TakeElements = language::take_elements(iterable, count, holes) -> Any;
            GetIterator = language::get_iterator(iterable) -> Any;
            GetAsyncIterator = language::get_async_iterator(iterable) -> Any;
            IteratorStep = language::iterator_step(record) -> Any;
            IteratorScriptedNext = language::iterator_scripted_next(record) -> Any;
            IteratorObject = language::iterator_object(record) -> Any;
            IteratorFail = language::iterator_fail(record) -> Any;
            IteratorElement = language::iterator_element(record) -> Any;
            IteratorSkip = language::iterator_skip(record) -> Any;
            IteratorRest = language::iterator_rest(record) -> Any;
            IteratorNext = language::iterator_next(record) -> Any;
            IteratorUnpack = language::iterator_unpack(record, result) -> Any;
            IteratorReturn = language::iterator_return(record) -> Any;
            IteratorClose = language::iterator_close(record) -> Any;
            IteratorAbandon = language::iterator_abandon(record) -> Any;
            IteratorDelegate = language::iterator_delegate(record, mode, value) -> Any;
            RequireIteratorResult = language::require_iterator_result(result) -> Any;

            MakeGeneratorFunction = language::make_generator_function(function) -> Any;
            MakeAsyncFunction = language::make_async_function(function) -> Any;
            MakeAsyncGeneratorFunction = language::make_async_generator_function(function) -> Any;
            StartGenerator = language::start_generator(frame, resume, callee) -> Any;
            StartAsync = language::start_async(frame, resume) -> Any;
            StartAsyncGenerator = language::start_async_generator(frame, resume, callee) -> Any;

            NewResources = language::new_resources() -> Any;
            AddResource = language::add_resource(resources, value, is_async) -> Any;
            DisposeResources = language::dispose_resources(resources) -> Any;
            SuppressError = language::suppress_error(error, suppressed) -> Any;

            DeclareModule = language::declare_module(frame, resume, name, interface, scope, awaits) -> Any;
            DeclareCommonJs = language::declare_commonjs(name, entry) -> Any;
            MainModule = language::main_module(name) -> Any;
            MarkEsModule = language::mark_es_module(exports) -> Any;
            ImportDefault = language::import_default(module) -> Any;
            ImportStar = language::import_star(module) -> Any;
            ExportStar = language::export_star(exports, module) -> Any;
            ForwardExport = language::forward_export(exports, exported, module, name) -> Any;
            DeclareResolutions = language::declare_resolutions(table) -> Any;
            NewRequire = language::require_of_module(name) -> Any;
            RequireLater = language::require_later(require, specifier, interop) -> Any;
            RunModule = language::run_module(module) -> Any;
            RunLoneModule = language::run_lone_module(module) -> Any;
            ImportMeta = language::import_meta(name) -> Any;
            DynamicImport = language::dynamic_import(referrer, specifier, options) -> Any;
        }
    };
}

macro_rules! define_runtime_op {
    ($($variant:ident = $module:ident::$function:ident($($operand:ident),*) -> $kind:ident;)*) => {
        /// An operation that the compiler knows only by its row in [`runtime_ops!`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum RuntimeOp {
            $($variant,)*
            /// Kept out of the table, so that the interpreter links no dialect.
            Dialect(&'static DialectOp),
        }

        impl RuntimeOp {
            /// The module and function that implement it.
            pub fn path(self) -> (&'static str, &'static str) {
                match self {
                    $(Self::$variant => (stringify!($module), stringify!($function)),)*
                    Self::Dialect(op) => (op.module, op.function),
                }
            }

            pub fn operand_names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$(stringify!($operand)),*],)*
                    Self::Dialect(op) => op.operands,
                }
            }

            pub fn result(self) -> ValueKind {
                match self {
                    $(Self::$variant => ValueKind::$kind,)*
                    Self::Dialect(op) => op.result,
                }
            }
        }
    };
}

runtime_ops!(define_runtime_op);
