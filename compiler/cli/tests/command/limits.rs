//! Input that is large but ordinary, and input past the limits.

use std::fs;

use crate::Project;

fn compiles(script: &str, expected: &str) {
    let project = Project::with(&[("app.js", script)]);
    project.jsmelt("run --debug app.js").prints(expected);
    project.jsmelt("run app.js").prints(expected);
}

/// Calls a function with this body often enough to look hot.
fn in_a_loop(body: &str) -> String {
    format!(
        "function f(n) {{ {body} }}\nlet sum = 0;\nfor (let n = 0; n < 1000; n++) sum += f(n);\nconsole.log(sum)"
    )
}

#[test]
fn a_sum_of_ten_thousand_terms_compiles() {
    compiles(&in_a_loop(&format!("return n{}", " + n".repeat(9_999))), "4995000000\n");
}

#[test]
fn a_switch_of_five_thousand_cases_compiles() {
    let cases: String = (0..5000).map(|case| format!("case {case}: return n + {case};\n")).collect();
    compiles(&in_a_loop(&format!("switch (n * 5) {{ {cases} }}")), "2997000\n");
}

#[test]
fn a_thousand_arms_of_else_if_compile() {
    let arms: String = (0..1000).map(|arm| format!("if (n === {arm}) n = {arm} * 2; else ")).collect();
    compiles(&in_a_loop(&format!("{arms} n = NaN; return n")), "999000\n");
}

#[test]
fn a_very_long_function_is_cut_up_and_keeps_its_meaning() {
    let steps =
        "count++; half += 0.5; odd = !odd; if (odd) text += this.mark; kept = { count, kept };\n".repeat(60);
    let script = format!(
        "function long(text, stop) {{
            let count = 0, half = 0, odd = false, kept = null;
            {steps}
            for (let i = 0; i < 3; i++) count += arguments.length;
            try {{
                {steps} if (stop === 'throw') missing(); {steps}
            }} catch (error) {{
                {steps} return [error.name, count, kept.kept.count];
            }}
            early: {{ {steps} if (stop === 'break') break early; {steps} }}
            return [text.length, count, half, odd];
        }}
        for (const stop of ['throw', 'break', 'never']) console.log(long.call({{ mark: 'x' }}, 'ab', stop).join());"
    );
    let expected = "ReferenceError,186,185\n122,246,120,false\n152,306,150,false\n";
    compiles(&script, expected);
    let project = Project::with(&[("app.js", &script)]);
    project.shell("jsmelt build --debug app.js && JSMELT_GC_STRESS=1 ./app").prints(expected);
    assert!(project.jsmelt("emit app.js").stdout.matches("fn stretch").count() > 5);
}

#[test]
fn five_megabytes_of_data_compile() {
    let row = |id| format!("{{ id: {id}, name: 'item {id}', tags: ['a', null], price: -{id}.5 }},\n");
    let rows: String = (0..80_000).map(row).collect();
    assert!(rows.len() > 5_000_000);
    let script = format!("const rows = [{rows}];\nconsole.log(rows.length, rows[79999].name, rows[7].price)");
    compiles(&script, "80000 item 79999 -7.5\n");
}

#[test]
fn large_data_keeps_every_kind_of_value() {
    let row =
        r#"[, null, true, false, -0, 1e300, 5e-324, 1e999, "", "s1;é\ud800\u202e", { 7: [], "a;": {} }]"#;
    let script = format!(
        "const small = [{row}], large = [{}];
        console.log(require('util').isDeepStrictEqual(small[0], large[499]), large.length, 0 in large[0])",
        [row; 500].join(",")
    );
    Project::with(&[("app.js", &script)]).jsmelt("run --debug app.js").prints("true 500 false\n");
}

#[test]
#[cfg(target_os = "linux")]
fn input_past_the_limits_is_refused_under_a_memory_cap() {
    let project = Project::with(&[
        ("brackets.js", &"(".repeat(1_000_000)),
        ("blocks.js", &("{".repeat(1500) + &"}".repeat(1500))),
        ("fine.js", &format!("x = 1{}", " + x".repeat(10_000))),
    ]);
    fs::File::create(project.path("huge.js")).unwrap().set_len(1 << 32).unwrap();
    let check = |file: &str| project.shell(&format!("ulimit -v 900000; jsmelt check {file}"));
    check("huge.js").fails(2, &["larger than 64 MB"]);
    for dialect in ["js", "sjs", "smalljs", "banana"] {
        check(&format!("--dialect {dialect} brackets.js")).fails(1, &["too deeply", "brackets.js:1:"]);
    }
    check("blocks.js").fails(1, &["too deeply"]);
    check("fine.js").prints("");
}
