//! Runs the IR's verifier, and words what it refuses as an error at the script's line.

use jsmelt_front::{Diagnostic, DiagnosticKind};
use jsmelt_ir::{Span, Unit, Violation, verify_unit, verify_version};
use jsmelt_opt::{Failure, Optimized};

use crate::Report;

fn internal_error(unit: &Unit, Violation { error, span }: Violation) -> Vec<Report> {
    report(unit, &error, span)
}

pub fn failure(units: &[Unit], Failure { function, problem }: Failure) -> Vec<Report> {
    let unit = &units[function.unit];
    report(unit, &problem, unit.function(function.id).span)
}

fn report(unit: &Unit, problem: &dyn std::fmt::Display, span: Span) -> Vec<Report> {
    let message = format!("internal error, which is a bug in jsmelt: {problem}");
    let diagnostic = Diagnostic::error(DiagnosticKind::Unsupported, message, span);
    vec![Report { source: unit.source.clone(), diagnostic }]
}

pub fn units(units: &[Unit]) -> Result<(), Vec<Report>> {
    units.iter().try_for_each(|unit| verify_unit(unit).map_err(|violation| internal_error(unit, violation)))
}

pub fn versions(units: &[Unit], optimized: &Optimized) -> Result<(), Vec<Report>> {
    for (function, versions) in
        optimized.functions.iter().filter_map(|(at, it)| Some((at, it.as_ref().ok()?)))
    {
        let unit = &units[function.unit];
        for version in versions.generic.iter().map(|generic| &generic.0).chain([&versions.optimized.function])
        {
            verify_version(unit, function.id, version)
                .map_err(|violation| internal_error(unit, violation))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use jsmelt_ir::{Instruction, Op, Source, Statement};

    #[test]
    fn a_bad_unit_is_an_internal_error_at_the_line_of_the_script() {
        let source = Source::new("app.js", "function counter(n) {\n  return () =>\n    n;\n}\n");
        let mut unit = jsmelt_front::lower(&source, &Default::default()).unwrap().unit;
        for function in &mut unit.functions {
            Statement::walk_mut(&mut function.body, &mut |statement| {
                if let Statement::Do(Instruction { op: Op::LoadSlot { slot, .. }, .. }) = statement {
                    *slot += 1;
                }
            });
        }
        let report = &super::units(&[unit]).unwrap_err()[0];
        let text = report.diagnostic.render(&report.source, false);
        assert!(text.starts_with("error: internal error") && text.contains("--> app.js:3:5"), "{text}");
    }
}
