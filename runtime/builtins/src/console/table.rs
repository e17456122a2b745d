//! `console.table`.

use super::inspection::inspect_to_depth;
use super::{Stream, layout, log};
use crate::collections::{Map, Set};
use crate::support::*;

pub fn table(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let Some(data) = args.get(0).as_object() else { return log(cx, this, Args::new(&[args.get(0)])) };
    let rows = match (data.downcast::<Map>(), data.downcast::<Set>()) {
        (Some(map), _) => Map::snapshot(cx, map)
            .as_slice()
            .chunks(2)
            .enumerate()
            .try_fold(vec![heading(&["(iteration index)", "Key", "Values"])], |rows, (index, pair)| {
                add_row(cx, rows, index, pair)
            })?,
        (_, Some(set)) => Set::snapshot(cx, set)
            .as_slice()
            .chunks(2)
            .enumerate()
            .try_fold(vec![heading(&["(iteration index)", "Values"])], |rows, (index, pair)| {
                add_row(cx, rows, index, &pair[..1])
            })?,
        _ => property_rows(cx, data, args.get(1).as_object())?,
    };
    Stream::Output.send_in_group(cx, layout::table(&rows))
}

fn heading(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

fn add_row(
    cx: &mut Realm,
    mut rows: Vec<Vec<String>>,
    index: usize,
    values: &[Value],
) -> Result<Vec<Vec<String>>> {
    let cells = values.iter().map(|&value| cell(cx, value));
    rows.push([Ok(index.to_string())].into_iter().chain(cells).collect::<Result<_>>()?);
    Ok(rows)
}

fn cell(cx: &mut Realm, value: Value) -> Result<String> {
    let is_large = value
        .as_object()
        .filter(|object| !object.is_array())
        .map_or(Ok(0), |object| Ok(object.enumerable_keys(cx)?.len()))?
        > 2;
    let text = inspect_to_depth(cx, value, if is_large { -1 } else { 0 })?;
    Ok(text.lines().map(str::trim_start).collect::<Vec<_>>().join(" "))
}

/// A row for each property of `data`, and a column for each key of the objects among them.
fn property_rows(cx: &mut Realm, data: Object, chosen: Option<Object>) -> Result<Vec<Vec<String>>> {
    let (columns, mut items) = (cx.new_object_with_prototype(None), Vec::new());
    let (names, values) = (data.enumerable_keys(cx)?, cx.new_list());
    for name in names.iter() {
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
        (columns.enumerable_keys(cx)?, values.iter().any(|value| !value.is_object()));
    let mut head = heading(&["(index)"]);
    head.extend(
        columns.iter().map(|key| key.describe(cx)).chain(has_primitives.then(|| "Values".to_owned())),
    );
    items.push(head);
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
        items.push(row);
    }
    Ok(items)
}
