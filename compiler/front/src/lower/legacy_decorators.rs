//! TypeScript's `experimentalDecorators`. They are evaluated and applied after the class is complete:
//! those of instance members, then of static ones, then of the class.

use jsmelt_ir::{Op, Operand, RuntimeOp};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::declaration::string_list;
use super::decorators::Defined;
use crate::scope::{decorators_of, parameter_decorators};
use crate::typescript::{DesignType, MetadataEntry};

impl Lowerer<'_> {
    /// Gives the class that results.
    pub fn decorate_as_legacy(
        &mut self,
        class: &Class,
        constructor: Operand,
        defined: &[Defined],
    ) -> Operand {
        for is_static in [false, true] {
            for Defined { element, home, key, functions, .. } in
                defined.iter().filter(|it| it.element.r#static() == is_static)
            {
                let Some(key) = key else { continue };
                self.at(element.span(), |this| {
                    if let Some(list) =
                        this.legacy_list(decorators_of(element), Some(element), element.span())
                    {
                        let is_field = functions.is_empty().into();
                        this.perform(
                            RuntimeOp::LegacyDecorateMember,
                            [&list, home, &key.operand(), &is_field],
                        );
                    }
                });
            }
        }
        let written = class
            .body
            .body
            .iter()
            .find(|it| it.method_definition_kind().is_some_and(|it| it.is_constructor()));
        let Some(list) = self.legacy_list(&class.decorators, written, class.span) else { return constructor };
        let result = self.runtime(RuntimeOp::LegacyDecorateClass, [&list, &constructor]);
        self.bind_class_name(class, &result);
        result
    }

    /// An array of `own` decorators, those of the parameters of `method`, and the metadata of `owner`.
    fn legacy_list(
        &mut self,
        own: &[Decorator],
        method: Option<&ClassElement>,
        owner: Span,
    ) -> Option<Operand> {
        let mut list = Vec::new();
        for decorator in own {
            let value = self.expression(&decorator.expression);
            list.push(self.value(Op::Copy(value)));
        }
        for (index, decorator) in method.map(parameter_decorators).unwrap_or_default() {
            let value = self.expression(&decorator.expression);
            list.push(self.runtime(RuntimeOp::ParameterDecorator, [&value, &(index as i32).into()]));
        }
        for entry in self.typescript.metadata.entries(owner) {
            let mut types: Vec<_> = entry.types().iter().map(|it| self.design_type(it, owner)).collect();
            let value = match entry {
                MetadataEntry::Parameters(_) => self.value(Op::Array(types)),
                _ => types.remove(0),
            };
            let reflect = self.value(Op::LoadGlobal { name: "Reflect".into(), for_typeof: false });
            list.push(self.runtime(RuntimeOp::MetadataDecorator, [&reflect, &entry.key().into(), &value]));
        }
        (!list.is_empty()).then(|| self.value(Op::Array(list)))
    }

    fn design_type(&mut self, DesignType(path): &DesignType, owner: Span) -> Operand {
        let Some((name, properties)) = path.split_first() else { return Operand::UNDEFINED };
        let variable = self.look_up(name, owner);
        let value = self.read_variable(&variable, true);
        let properties = self.value(Op::Data(string_list(properties.iter().copied())));
        self.runtime(RuntimeOp::DesignType, [&value, &properties])
    }
}
