//! Modules that the host supplies, and their declarations.

use std::collections::BTreeMap;

use jsmelt::{Context, Date, Declarations, Function, Result, TypeScript, include_js, js};
use serde::{Deserialize, Serialize};

include_js!(mod client = "tests/embedding/js/client.mjs", host_modules = ["host:db"], globals = [limit]);
include_js!(mod mistaken = "tests/embedding/js/mistaken.mjs", host_modules = ["host:db"]);

/// A stored row.
#[derive(Clone, Deserialize, Serialize, TypeScript)]
#[serde(rename_all = "camelCase")]
struct Row {
    /// Unique.
    row_id: u32,
    made_at: Option<Date>,
    state: State,
    #[serde(skip)]
    _cache: u8,
    #[serde(flatten)]
    others: BTreeMap<String, bool>,
}

#[derive(Clone, Deserialize, Serialize, TypeScript)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum State {
    BrandNew,
    Moved { to: Box<Row> },
}

#[derive(Serialize)]
struct Secret;

/// Walks the rows.
#[jsmelt::class]
struct Cursor {
    #[js(get)]
    position: usize,
}

#[jsmelt::class]
impl Cursor {
    fn new() -> Self {
        Cursor { position: 0 }
    }

    /// Steps on.
    ///
    /// It never fails. */
    fn advance(&mut self, by: Option<usize>) {
        self.position += by.unwrap_or(1);
    }
}

#[derive(Default)]
struct Database {
    rows: Vec<Row>,
}

#[jsmelt::host_module("host:db", classes(Cursor))]
impl Database {
    const VERSION: u32 = 2;

    /// Gives the number of rows.
    fn insert(&mut self, row: &Row) -> usize {
        self.rows.push(row.clone());
        self.rows.len()
    }

    async fn row_at(&self, cursor: &Cursor) -> Result<Option<Row>> {
        Ok(self.rows.get(cursor.position).cloned())
    }

    fn delete(_default: &[u8], _then: Function) -> Secret {
        Secret
    }
}

#[test]
fn a_script_imports_the_hosts_module() -> Result<()> {
    let mut cx = Context::new();
    let database = cx.add_module(Database::default())?;
    cx.set_global("limit", 2)?;
    assert_eq!(
        pollster::block_on(client::fill(&mut cx)?).ok(),
        Some((2, 2, "Cursor,VERSION,default,delete,insert,rowAt".to_owned()))
    );
    assert_eq!(database.borrow()?.rows.len(), 2);
    assert_eq!(
        cx.add_module(Database::default()).unwrap_err().to_string(),
        "this context already has a module host:db"
    );
    let error = mistaken::load(&mut cx).unwrap_err();
    assert_eq!(
        error.to_string(),
        "SyntaxError: The requested module 'host:db' does not provide an export named 'isnert'"
    );
    Ok(())
}

#[test]
fn a_module_that_was_not_added_is_an_error_that_says_so() {
    assert!(
        client::load(&mut Context::new())
            .unwrap_err()
            .message()
            .ends_with("the host has not added it to this context")
    );
    assert!(
        crate::failure(pollster::block_on(js! { await import("host:other") }))
            .message()
            .contains("'host:other'")
    );
}

#[test]
fn the_declarations_follow_the_rust() {
    let declarations = Declarations::new().module::<Database>().global::<Vec<Cursor>>("cursors").to_string();
    assert_eq!(declarations, include_str!("js/host.d.ts"));
}
