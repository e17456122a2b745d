use jsmelt::{Context, Pool, Result, TypedArray};

fn slice_escapes(cx: &mut Context, array: TypedArray<u8>) -> Result<u8> {
    let slice = array.read(cx, |slice| slice)?;
    Ok(slice[0])
}

fn context_escapes(pool: Pool) {
    let mut total = 0;
    let _ = pool.run(|_| Ok(total += 1));
}

fn main() {}
