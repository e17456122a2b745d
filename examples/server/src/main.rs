//! An axum server that renders its pages with preact. Run `npm install` and `cargo run --features preact`.

use std::time::Duration;

use axum::Router;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::Html;
use axum::routing::get;
use jsmelt::{Context, Pool};
use tokio::net::TcpListener;
use views::{Shelf, ShelfBooksItem};

jsmelt::include_js!(mod views = "js/page.tsx", types);

fn app() -> jsmelt::Result<Router> {
    let pool = Pool::new(4, || {
        let mut cx = Context::builder().memory_limit(32 << 20).deadline(Duration::from_secs(5)).build();
        views::load(&mut cx).map(|()| cx)
    })?;
    Ok(Router::new().route("/shelves/{owner}", get(shelf)).with_state(pool))
}

async fn shelf(State(pool): State<Pool>, Path(owner): Path<String>) -> Result<Html<String>, StatusCode> {
    let books = (1..=3).map(|n| ShelfBooksItem { title: format!("Volume {n}"), pages: f64::from(n * 120) });
    let shelf = Shelf { owner, books: books.collect() };
    pool.run(move |cx| views::page(cx, &shelf)).await.map(Html).map_err(|error| {
        eprintln!("{error:#}");
        StatusCode::INTERNAL_SERVER_ERROR
    })
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let listener = TcpListener::bind("127.0.0.1:3000").await?;
    println!("http://{}/shelves/ada", listener.local_addr()?);
    Ok(axum::serve(listener, app()?).await?)
}

#[tokio::test(flavor = "multi_thread")]
async fn a_page_is_rendered_and_its_text_escaped() {
    use std::io::Write;
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut stream = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    tokio::spawn(axum::serve(listener, app().unwrap()).into_future());
    stream.write_all(b"GET /shelves/%3Cb HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
    let response = std::io::read_to_string(stream).unwrap();
    let list = r#"<ul><li>Volume 1</li><li>Volume 2</li><li class="long">Volume 3</li></ul>"#;
    assert!(response.ends_with(&format!("<main><h1>The shelf of &lt;b</h1>{list}</main>")), "{response}");
}
