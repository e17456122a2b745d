//! `console.table`.

use super::inspection::inspect_in_style;
use super::style::Style;
use super::{Level, layout, log};
use crate::collections::{Map, MapIterator, Set, SetIterator};
use crate::iterator::IterationKind;
use crate::support::*;

pub fn table(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    match table_text(cx, args)? {
        Some(text) => Level::Info.send_in_group(cx, text),
        None => log(cx, this, Args::new(&[args.get(0)])),
    }
}

/// Takes the data and the columns to show. `None` if the data have no rows.
pub fn table_text(cx: &mut Realm, args: Args) -> Result<Option<String>> {
    let chosen = args.get(1).as_object().filter(|chosen| chosen.is_array());
    if chosen.is_none() && !args.get(1).is_undefined() {
        let error =
            cx.new_error(ErrorKind::TypeError, "The \"properties\" argument must be an instance of Array");
        let code = cx.static_string("ERR_INVALID_ARG_TYPE");
        add_field(cx, error, "code", code.into());
        return Err(cx.throw(error.into()));
    }
    let Some(data) = args.get(0).as_object().filter(|data| !data.is_callable()) else {
        return Ok(None);
    };
    let rows = match members(cx, data) {
        Some((kind, pairs)) => member_rows(cx, kind, pairs)?,
        None => property_rows(cx, data, chosen)?,
    };
    Ok(Some(layout::table(&rows.cells)))
}

/// The heading comes first.
struct Rows {
    cells: Vec<Vec<String>>,
    /// Of each column, in bytes.
    widths: Vec<usize>,
}

impl Rows {
    fn new(heading: Vec<String>) -> Rows {
        Rows { widths: heading.iter().map(String::len).collect(), cells: vec![heading] }
    }

    /// Every cell will be padded to its column's width, and copied into a line and then into the whole.
    fn push(&mut self, cx: &mut Realm, row: Vec<String>) -> Result<()> {
        const BYTES_PER_CELL: usize = 64;
        self.widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.len().max(*width));
        self.cells.push(row);
        let line: usize = self.widths.iter().map(|width| 2 * width + BYTES_PER_CELL).sum();
        check_text(cx, line * self.cells.len())
    }
}

/// The keys and values of a collection or its iterator, and which of them to show.
fn members(cx: &mut Realm, data: Object) -> Option<(IterationKind, List)> {
    if let Some(map) = data.downcast::<Map>() {
        Some((IterationKind::Entries, Map::snapshot(cx, map)))
    } else if let Some(set) = data.downcast::<Set>() {
        Some((IterationKind::Keys, Set::snapshot(cx, set)))
    } else if let Some(iterator) = data.downcast::<MapIterator>() {
        Some(MapIterator::preview(cx, iterator))
    } else {
        Some((IterationKind::Keys, SetIterator::preview(cx, data.downcast()?).1))
    }
}

fn member_rows(cx: &mut Realm, kind: IterationKind, pairs: List) -> Result<Rows> {
    let has_keys = kind == IterationKind::Entries;
    let names: &[&str] =
        if has_keys { &["(iteration index)", "Key", "Values"] } else { &["(iteration index)", "Values"] };
    let mut rows = Rows::new(heading(names));
    for (index, pair) in pairs.as_slice().chunks(2).enumerate() {
        let mut row = vec![index.to_string()];
        if kind != IterationKind::Values {
            row.push(cell(cx, pair[0])?);
        }
        if kind != IterationKind::Keys {
            row.push(cell(cx, pair[1])?);
        }
        rows.push(cx, row)?;
    }
    Ok(rows)
}

fn heading(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

fn cell(cx: &mut Realm, value: Value) -> Result<String> {
    let is_large = value
        .as_object()
        .filter(|object| !object.is_array())
        .map_or(Ok(0), |object| Ok(object.enumerable_keys(cx)?.len()))?
        > 2;
    let mut style = Style::usual(cx)?;
    style.depth = if is_large { -1 } else { 0 };
    style.most_items = 3;
    style.line_width = u32::MAX as usize;
    let text = inspect_in_style(cx, value, style)?;
    Ok(text.lines().map(str::trim_start).collect::<Vec<_>>().join(" "))
}

/// A row for each property of `data`, and a column for each key of the objects among them.
fn property_rows(cx: &mut Realm, data: Object, chosen: Option<Object>) -> Result<Rows> {
    let columns = cx.new_object_with_prototype(None);
    let (names, values) = (data.enumerable_keys(cx)?, cx.new_list());
    for name in names.iter() {
        cx.tick()?;
        let value = data.get(cx, name)?;
        values.push(cx, value);
        if let Some(object) = value.as_object().filter(|_| chosen.is_none()) {
            object.enumerable_keys(cx)?.iter().for_each(|key| add_field(cx, columns, key, Value::TRUE));
        }
    }
    for column in chosen.map(|chosen| chosen.to_list(cx)).transpose()?.into_iter().flat_map(List::iter) {
        let key = column.to_property_key(cx)?;
        add_field(cx, columns, key, Value::TRUE);
    }
    let (columns, has_primitives) =
        (columns.enumerable_keys(cx)?, chosen.is_none() && values.iter().any(|value| !value.is_object()));
    let mut head = heading(&["(index)"]);
    head.extend(
        columns.iter().map(|key| key.describe(cx)).chain(has_primitives.then(|| "Values".to_owned())),
    );
    let mut rows = Rows::new(head);
    for (name, value) in names.iter().zip(values.iter()) {
        let mut row = vec![name.describe(cx)];
        for key in columns.iter() {
            let field =
                value.as_object().map(|object| object.has_own_property(cx, key)).transpose()? == Some(true);
            row.push(if field {
                value.get_property(cx, key).and_then(|field| cell(cx, field))?
            } else {
                String::new()
            });
        }
        if has_primitives {
            row.push(if value.is_object() { String::new() } else { cell(cx, value)? });
        }
        rows.push(cx, row)?;
    }
    Ok(rows)
}
