fn main() -> Result<(), jsmelt_compiler::BuildError> {
    jsmelt_compiler::Build::new()
        .file("js/money.js")
        .file("js/discounts.js")
        .globals(["addDiscount"])
        .compile("discounts")
}
