//! Renders Markdown with the npm package `marked`, which is compiled into this program.
//!
//! ```sh
//! npm install && cargo run -- page.md
//! ```

use jsmelt::{Context, function};

jsmelt::include_js!(mod render = "js/render.ts");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a Markdown file")?;
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    tokio::task::LocalSet::new().block_on(&runtime, async {
        let mut cx = Context::new();
        // The script awaits Rust, and Rust awaits the script.
        cx.set_global("readText", function(|path: String| tokio::fs::read_to_string(path)))?;
        print!("{}", render::render_page(&mut cx, &path)?.await?);
        Ok(())
    })
}
