use jsmelt::js;

fn main() -> jsmelt::Result<()> {
    let () = js!(r"
        const greeting = `hello`;
        greeting.replace(/(/, '')
    ")?;
    let () = js!(r"a", a = 1, a = 2)?;
    let () = js!(r"a", a)?;
    let () = js!(r"a", a =)?;
    let () = js!(r"a", 1)?;
    Ok(())
}
