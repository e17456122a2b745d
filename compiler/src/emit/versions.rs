//! The two versions of an optimised function, and the tables that lead from one to the other.

use jsmelt_ir::{FunctionId, FunctionRef};
use jsmelt_opt::{FrameState, InlinedCall, Versions};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::function::{EmittedFunction, FunctionEmitter};
use super::placement::UnitContext;
use super::signature::Implicit;
use super::sites::Sites;

/// The optimised version, and the items that go with it.
pub fn emit(
    context: &UnitContext,
    id: FunctionId,
    versions: &Versions,
    sites: &mut Sites,
) -> (EmittedFunction, TokenStream) {
    let (placement, plan, code) = (context.placement(id), context.settings.plan, &versions.optimized);
    let (mut items, mut generic_takes) = (frame_states(context, id, &code.frame_states), Vec::new());
    if let Some((function, predictions)) = &versions.generic {
        let style = plan.style(FunctionRef { unit: context.index, id });
        let mut emitter = FunctionEmitter::new(context, function, predictions, id, sites, style);
        emitter.ticks_at_entry = false;
        let (EmittedFunction { implicits, parameters, body, .. }, name) =
            (emitter.emit(), &placement.generic_name);
        items.extend(quote! {
            #[inline(never)]
            fn #name(cx: &mut Realm, sites: &Sites, #(#parameters,)* point: i32) -> Result<Value> {
                #body
            }
        });
        items.extend(versions.is_resumable.then(|| resumable(context, id, &implicits)));
        generic_takes = implicits;
    }
    let mut emitter =
        FunctionEmitter::new(context, &code.function, &code.predictions, id, sites, plan.best_style);
    (emitter.types, emitter.is_optimized, emitter.generic_takes) = (code.types.clone(), true, generic_takes);
    emitter.implicits.clone_from(&placement.implicits);
    emitter.ticks_at_entry = !versions.reenters;
    (emitter.emit(), items)
}

fn resumable(context: &UnitContext, id: FunctionId, implicits: &[Implicit]) -> TokenStream {
    let (placement, implicits) =
        (context.placement(id), implicits.iter().map(|implicit| implicit.at_entry()));
    let (name, code, generic) = (placement.resumable(), &placement.code, &placement.generic_name);
    quote! {
        pub static #name: fast::Resumable = fast::Resumable {
            code: &#code,
            resume: |cx, callee, args, point| #generic(cx, callee.sites(), #(#implicits,)* point),
        };
    }
}

fn frame_states(context: &UnitContext, id: FunctionId, states: &[FrameState]) -> TokenStream {
    let (placement, number) = (context.placement(id), Literal::u32_unsuffixed);
    let rows = states.iter().map(|FrameState { point, slots, call }| {
        let call = call.as_ref().map(|&InlinedCall { callee, line, arguments, constructs, caller }| {
            let (callee, [line, arguments, caller]) = (
                context.resumable_path(callee, placement.part),
                [line, arguments.into(), caller].map(number),
            );
            quote!(in (#callee, #line, #arguments, #constructs, #caller))
        });
        let (point, slots) = (number(*point), slots.iter().map(|&slot| number(slot.into())));
        quote!(#point [#(#slots),*] #call;)
    });
    let (name, count) = (placement.frame_states(), number(states.len() as u32));
    if states.is_empty() {
        TokenStream::new()
    } else {
        quote!(fast::frame_states! { #name, #count: #(#rows)* })
    }
}
