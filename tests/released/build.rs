use jsmelt_compiler::{Build, BuildError, Dialect};

fn main() -> Result<(), BuildError> {
    Build::new()
        .root("js")
        .file("first.js")
        .files(["shapes.js"])
        .profile("shapes.profile")
        .compile("built")?;
    Build::default().dialect(Dialect::Banana).file("js/shout.js").compile("shout")
}
