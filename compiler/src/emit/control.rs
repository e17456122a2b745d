//! Statements and control flow.

use jsmelt_ir::{Label, Local, Operand, Statement, SwitchArm};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::expression::Repr;
use super::function::FunctionEmitter;
use crate::analysis::usage::Usage;

fn lifetime(stem: &str, number: u32) -> Lifetime {
    Lifetime::new(&format!("'{stem}_{number}"), Span::call_site())
}

pub fn label_name(label: Label) -> Lifetime {
    lifetime("block", label.0)
}

impl FunctionEmitter<'_> {
    pub fn body(&mut self) {
        let (statements, result) = match self.function.body.split_last() {
            Some((Statement::Return(result), rest)) => (rest, result),
            _ => (self.function.body.as_slice(), &Operand::UNDEFINED),
        };
        self.sequence(statements);
        if !statements.last().is_some_and(Statement::is_jump) {
            let result = self.leading(result).boxed();
            self.push(quote!(Ok(#result)));
        }
    }

    fn sequence(&mut self, mut statements: &[Statement]) {
        while let [statement, rest @ ..] = statements {
            if let Some(length) = self.stretches.take(statement) {
                self.stretch(&statements[..length]);
                statements = &statements[length..];
                continue;
            }
            statements = match (statement, rest) {
                (Statement::Do(first), [Statement::Do(second), after @ ..])
                    if !self.stretches.starts_at(&rest[0])
                        && (self.type_test(first, second) || self.direct_super_call(first, second)) =>
                {
                    after
                }
                _ => {
                    self.statement(statement);
                    rest
                }
            };
        }
    }

    /// The statements that `write` adds, apart from the current block.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self)) -> TokenStream {
        self.flush();
        let (outer, records) = (std::mem::take(&mut self.statements), self.records.len());
        write(self);
        self.flush();
        self.records.truncate(records);
        std::mem::replace(&mut self.statements, outer)
    }

    pub fn block(&mut self, statements: &[Statement]) -> TokenStream {
        self.nested(|this| this.sequence(statements))
    }

    /// Blocks of which one runs.
    fn alternatives<'b>(&mut self, blocks: impl IntoIterator<Item = &'b Vec<Statement>>) -> Vec<TokenStream> {
        let (before, mut after) = (self.stored_line, self.stored_line);
        let write = |block: &Vec<Statement>| {
            self.stored_line = before;
            let tokens = self.block(block);
            if self.stored_line != before && !block.last().is_some_and(Statement::is_jump) {
                after = None;
            }
            tokens
        };
        let written = blocks.into_iter().map(write).collect();
        self.stored_line = after;
        written
    }

    fn statement(&mut self, statement: &Statement) {
        let tokens = match statement {
            Statement::Do(instruction) => return self.instruction(instruction),
            Statement::Block { label, body } => {
                let (label, body) = (label_name(*label), self.block(body));
                self.stored_line = None;
                quote!(#label: { #body })
            }
            Statement::Loop { label, body } => {
                self.stored_line = None;
                self.forget_records(Usage::is_variable);
                let body = self.nested(|this| {
                    this.tick();
                    this.sequence(body);
                });
                self.stored_line = None;
                let label = label_name(*label);
                quote!(#label: loop { #body })
            }
            Statement::If { condition, then, otherwise } => {
                let condition = self.leading(condition).truth();
                match self.alternatives([then, otherwise]).as_slice() {
                    [then, otherwise] if otherwise.is_empty() => quote!(if #condition { #then }),
                    [then, otherwise] if then.is_empty() => {
                        let condition = condition.negated();
                        quote!(if #condition { #otherwise })
                    }
                    arms => quote!(if #condition #({ #arms })else*),
                }
            }
            Statement::Switch { value, arms, default } => self.switch(value, arms, default),
            Statement::Try { body, exception, handler } => self.try_catch(body, *exception, handler),
            Statement::Break(label) => {
                let label = label_name(*label);
                quote!(break #label;)
            }
            Statement::Continue(label) => {
                let label = label_name(*label);
                quote!(continue #label;)
            }
            Statement::Return(result) => {
                let result = self.leading(result).boxed();
                quote!(return Ok(#result);)
            }
            Statement::Throw { value, span } => {
                self.begin(*span);
                let value = self.value(value);
                self.store_line();
                match &self.handler {
                    Some(handler) => quote!(cx.throw(#value); break #handler;),
                    None => quote!(return Err(cx.throw(#value));),
                }
            }
        };
        self.push(tokens);
    }

    fn switch(&mut self, value: &Operand, arms: &[SwitchArm], default: &Vec<Statement>) -> TokenStream {
        let value = self.leading(value);
        let is_int = value.repr == Repr::I32;
        let subject = if is_int { quote!(#value) } else { value.boxed().operand() };
        let subject = if is_int { subject } else { quote!(#subject.case()) };
        let arms: Vec<&SwitchArm> = arms.iter().filter(|arm| !arm.cases.is_empty()).collect();
        let patterns = arms.iter().map(|arm| {
            let cases = arm.cases.iter().map(|&case| Literal::i32_unsuffixed(case));
            if is_int { quote!(#(#cases)|*) } else { quote!(Some(#(#cases)|*)) }
        });
        let patterns = patterns.chain([quote!(_)]);
        let bodies = self.alternatives(arms.iter().map(|arm| &arm.body).chain([default]));
        quote!(match #subject { #(#patterns => { #bodies })* })
    }

    fn try_catch(&mut self, body: &[Statement], exception: Local, handler: &[Statement]) -> TokenStream {
        self.try_count += 1;
        let (done, failed) = (lifetime("try", self.try_count), lifetime("catch", self.try_count));
        self.flush();
        let outer = self.handler.replace(failed.clone());
        let body = self.block(body);
        self.handler = outer;
        let handler = self.nested(|this| {
            this.catch(exception);
            this.sequence(handler);
        });
        self.stored_line = None;
        quote! {
            #done: {
                #failed: {
                    #body
                    break #done;
                }
                #handler
            }
        }
    }

    fn catch(&mut self, exception: Local) {
        self.assume_line_stored();
        let caught = self.fallible(Repr::Value, quote!(cx.catch()));
        self.assign(exception, caught, "exception");
        self.flush();
        self.stored_line = None;
    }
}
