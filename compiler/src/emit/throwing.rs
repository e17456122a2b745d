//! Calls that may throw: the line that each reports, and where its exception goes.

use jsmelt_abi::INLINED;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::expression::{Expression, Repr};
use super::function::FunctionEmitter;
use super::names::identifier;
use super::signature::Implicit;
use crate::plan::Style;

impl FunctionEmitter<'_> {
    /// Lets stack traces see the line of the operation being written.
    pub fn store_line(&mut self) {
        if self.stored_line.replace(self.line) != Some(self.line) {
            let line = self.line_tokens();
            self.push(quote!(cx.line = #line;));
        }
    }

    fn line_tokens(&mut self) -> TokenStream {
        let (line, flag) = (Literal::u32_unsuffixed(self.line & !INLINED), self.line & INLINED != 0);
        let line = if flag { quote!(fast::INLINED + #line) } else { quote!(#line) };
        self.position().map_or(line.clone(), |at| quote!(#at + #line))
    }

    /// The parameter that says where the caller is, if the function takes one.
    pub fn position(&mut self) -> Option<Ident> {
        self.unit
            .settings
            .plan
            .calls
            .of(self.reference)
            .takes_position
            .then(|| self.implicit(Implicit::Position))
    }

    /// A call of a method of a value, or else of the realm, that may throw. Its quick case, if that is inlined, stores no line.
    pub fn throwing(
        &mut self,
        receiver: Option<TokenStream>,
        method: &str,
        arguments: TokenStream,
    ) -> TokenStream {
        let method = identifier(method);
        let line = (self.style == Style::Hot).then(|| self.line_argument());
        if line.is_none() {
            self.store_line();
        }
        let (realm, receiver) = (receiver.is_some().then(|| quote!(cx)), receiver.unwrap_or(quote!(cx)));
        let arguments = realm.into_iter().chain(line).chain(Some(arguments).filter(|it| !it.is_empty()));
        quote!(#receiver.#method(#(#arguments),*))
    }

    /// The value of such a call on a value.
    pub fn checked(
        &mut self,
        repr: Repr,
        receiver: TokenStream,
        method: &str,
        arguments: TokenStream,
    ) -> Expression {
        let call = self.throwing(Some(receiver), method, arguments);
        self.unwrapped(repr, call)
    }

    /// The line, for an operation that stores it only on its slow path.
    pub fn line_argument(&mut self) -> TokenStream {
        self.stored_line.take_if(|stored| *stored != self.line);
        self.line_tokens()
    }

    /// Spares the store before a call that makes no error of its own.
    pub fn assume_line_stored(&mut self) {
        self.stored_line = Some(self.line);
    }

    /// The value of a call that may throw.
    pub fn fallible(&mut self, repr: Repr, call: TokenStream) -> Expression {
        self.store_line();
        self.unwrapped(repr, call)
    }

    /// The same, for a call that sees to its line.
    pub fn unwrapped(&mut self, repr: Repr, call: TokenStream) -> Expression {
        let Some(handler) = self.handler.clone() else { return Expression::atom(repr, quote!(#call?)) };
        let name = self.names.fresh("result", "result");
        self.push(quote!(let Ok(#name) = #call else { break #handler };));
        Expression::atom(repr, quote!(#name))
    }

    /// Writes a call that may throw, and has no value.
    pub fn attempt(&mut self, call: TokenStream) {
        self.push(match &self.handler {
            Some(handler) => quote!(if #call.is_err() { break #handler; }),
            None => quote!(#call?;),
        });
    }
}
