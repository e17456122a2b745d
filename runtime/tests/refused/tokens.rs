use jsmelt::js;

fn main() -> jsmelt::Result<()> {
    let () = js! { let total = 1 +* 2; }?;
    // Every error of a block is reported at once.
    let () = js! {
        let twice = 1;
        let twice = 2;
        break;
    }?;
    let () = js! { dialect sjs; var old = @{1}; old++; }?;
    let () = js! { dialect banana; let same = 1 === 1; }?;
    Ok(())
}
