//! The encodings of `TextDecoder`.

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use jsmelt_builtins::support::*;

use crate::buffer::{self, Bytes};

pub static DECODERS: Intrinsic = namespace(&[method("create", 3, create), method("decode", 3, decode)]);

struct State {
    encoding: &'static Encoding,
    is_fatal: bool,
    keeps_mark: bool,
    /// Present in the middle of a stream.
    decoder: Option<Decoder>,
}

trace_fields!(State);
impl Payload for State {}

/// Takes a label, whether a fault is an error, and whether a byte order mark stays. Gives the state, which has the
/// encoding's `name`, or `undefined`.
fn create(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Some(encoding) = Encoding::for_label_no_replacement(args.get(0).to_rust_string(cx)?.as_bytes())
    else {
        return Ok(Value::UNDEFINED);
    };
    let (is_fatal, keeps_mark) = (args.get(1).to_boolean(), args.get(2).to_boolean());
    let state = cx.new_instance(None, State { encoding, is_fatal, keeps_mark, decoder: None }).object();
    let name = text_value(cx, &encoding.name().to_ascii_lowercase())?;
    add_field(cx, state, "name", name);
    Ok(state.into())
}

/// Takes the state, the bytes, and whether more will come. Gives `undefined` for a fault that is an error.
fn decode(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let state = receiver::<State>(cx, args.get(0), "TextDecoder")?;
    let (bytes, is_last) = (Bytes::of_view(cx, "input", args.get(1))?, !args.get(2).to_boolean());
    let &State { encoding, is_fatal, keeps_mark, .. } = state.read(cx);
    let started = state.write_untraced(cx).decoder.take();
    if started.is_none() && is_last && encoding == UTF_8 && !is_fatal {
        let mark = if !keeps_mark && bytes.read(cx).starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        return bytes.part(mark, bytes.len()).decode(cx, crate::encoding::Encoding::Utf8);
    }
    let mut decoder = started.unwrap_or_else(|| match keeps_mark {
        true => encoding.new_decoder_without_bom_handling(),
        false => encoding.new_decoder_with_bom_removal(),
    });
    let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(usize::MAX);
    cx.check_memory(room)?;
    let mut text = String::new();
    text.try_reserve_exact(room).map_err(|_| cx.range_error("Invalid string length"))?;
    if !is_fatal {
        _ = decoder.decode_to_string(bytes.read(cx), &mut text, is_last);
    } else if let (DecoderResult::Malformed(..), _) =
        decoder.decode_to_string_without_replacement(bytes.read(cx), &mut text, is_last)
    {
        return Ok(Value::UNDEFINED);
    }
    state.write_untraced(cx).decoder = (!is_last).then_some(decoder);
    buffer::decode(cx, text.as_bytes(), crate::encoding::Encoding::Utf8)
}
