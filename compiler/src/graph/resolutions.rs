//! What each specifier was resolved to, for the running program to look up.

use std::collections::BTreeMap;

use jsmelt_ir::{
    Constant, Data, Function, FunctionId, Instruction, LoadKind, Op, RuntimeOp, Source, Span, Statement, Unit,
};

/// The name of the file for each referrer, specifier and kind of request. With no referrer, the
/// specifier is the name of a folder or a package.
pub type Resolutions = BTreeMap<(String, String, LoadKind), String>;

/// A unit that tells the realm.
pub fn declare(resolutions: &Resolutions) -> Unit {
    let text = |text: &str| Data::Constant(Constant::String(text.into()));
    let rows = resolutions.iter().map(|((referrer, specifier, kind), name)| {
        let is_import = Data::Constant(Constant::Bool(*kind == LoadKind::Import));
        Data::Array(vec![text(referrer), text(specifier), is_import, text(name)])
    });
    let mut entry = Function::default();
    let table = entry.new_local(Some("resolutions".into()));
    let declare = Op::Runtime(RuntimeOp::DeclareResolutions, vec![table.into()]);
    for (target, op) in [(Some(table), Op::Data(Data::Array(rows.collect()))), (None, declare)] {
        let site = entry.new_site();
        entry.body.push(Statement::Do(Instruction { target, op, site, span: Span::default() }));
    }
    Unit { source: Source::new("resolutions", ""), functions: vec![entry], entry: FunctionId(0) }
}
