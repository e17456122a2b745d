//! Bytes and typed arrays.

use jsmelt::{Bytes, Context, ErrorKind, Result, TypedArray, function, js};

#[test]
fn bytes_move_in_and_out_with_no_copy() -> Result<()> {
    let (mut cx, bytes) = (Context::new(), vec![1_u8, 2, 3]);
    let address = bytes.as_ptr();
    let array: TypedArray<u8> = js! { in cx; globalThis.kept = @{Bytes::from(bytes)}.reverse() }?;
    assert_eq!(array.read(&mut cx, <[u8]>::as_ptr)?, address);
    let back = array.take(&mut cx)?;
    assert_eq!((back.as_ptr(), &back[..]), (address, &[3, 2, 1][..]));
    assert!(js! { in cx; kept.length === 0 && kept.buffer.detached }?);
    assert_eq!(array.to_vec(&mut cx).unwrap_err().name(), "TypeError");
    Ok(())
}

#[test]
fn bytes_that_have_moved_are_an_error_not_an_empty_array() -> Result<()> {
    let bytes = Bytes::from("ab");
    assert_eq!(serde_json::to_string(&bytes).unwrap(), "[97,98]");
    assert_eq!(js!(@{bytes}.length).ok(), Some(2));
    let again = crate::failure(js!(@{[("data", &bytes)]}));
    assert_eq!(again.to_string(), "[0][1]: these bytes have already moved into a script");
    assert_eq!(serde_json::from_str::<Bytes>("[1]").unwrap().into_vec(), [1]);
    Ok(())
}

#[test]
fn bytes_are_read_from_any_buffer_or_view() -> Result<()> {
    let all: Vec<Bytes> = js! {
        const { buffer } = Uint8Array.of(1, 1, 2, 2);
        [buffer, new DataView(buffer, 1, 2), new Uint16Array(buffer, 2), [7]]
    }?;
    assert_eq!(
        Vec::from_iter(all.into_iter().map(Bytes::into_vec)),
        [&[1, 1, 2, 2][..], &[1, 2], &[2, 2], &[7]]
    );
    assert_eq!(js!(Uint8Array.of(5).buffer).ok(), Some(vec![5_u8]));
    let sum = function!(|bytes: &[u8]| bytes.iter().sum::<u8>());
    assert_eq!(js!(@{sum}(Uint8Array.of(1, 2).buffer)).ok(), Some(3));
    Ok(())
}

#[test]
fn a_view_of_part_of_a_buffer_lends_only_that_part() -> Result<()> {
    let mut cx = Context::new();
    let (part, bytes): (TypedArray<f64>, TypedArray<u8>) = js! { in cx; globalThis.all = Float64Array.of(1, 2, 3); [all.subarray(1), new Uint8Array(all.buffer, 0, 1)] }?;
    part.write(&mut cx, |elements| elements.fill(0.5))?;
    assert_eq!(bytes.take(&mut cx)?.len(), 1);
    assert_eq!(js! { in cx; all }.ok(), Some([1.0, 0.5, 0.5]));
    let (made, empty) =
        (TypedArray::from_slice(&mut cx, &[-1_i64])?, TypedArray::<u32>::from_slice(&mut cx, &[])?);
    assert!(js! { in cx; @{made}[0] === -1n }? && empty.to_vec(&mut cx)?.is_empty());
    assert_eq!(
        made.to::<TypedArray<u64>>(&mut cx).unwrap_err().to_string(),
        "invalid type: object, expected a typed array of BigUint64"
    );
    Ok(())
}

#[test]
fn no_script_can_detach_a_buffer_that_is_lent() -> Result<()> {
    let attack = function(|cx: &mut Context, array: TypedArray<u8>| {
        array.read(cx, |bytes| {
            (crate::failure(js!(@{array}.buffer.transfer())).kind() == ErrorKind::Misuse, bytes.to_vec())
        })
    });
    assert_eq!(js!(@{attack}(Uint8Array.of(9))).ok(), Some((true, vec![9])));
    Ok(())
}
