use jsmelt::js;

fn main() -> jsmelt::Result<()> {
    let () = js! { in cx }?;
    let () = js! { dialect cobol; 1 }?;
    Ok(())
}
