//! Which kind of module a file is, by its extension, its package's `type` and its syntax.

use std::fs;

use crate::Project;

const TYPES: [&str; 3] = ["none", "commonjs", "module"];
const EXTENSIONS: [&str; 6] = ["js", "cjs", "mjs", "ts", "cts", "mts"];
/// Each prints nothing itself, but notes its kind: `this` is an object only in CommonJS.
const SYNTAXES: [(&str, &str); 9] = [
    ("plain", ""),
    ("export", "export const k = 2;"),
    ("import", "import './effect.cjs';"),
    ("meta", "import.meta;"),
    ("await", "await 0;"),
    ("types", "import type { T } from './absent'; export interface U {}"),
    ("mixed", "import './effect.cjs'; typeof require;"),
    ("assignment", "export = 2;"),
    ("alias", "import effect = require('./effect.cjs'); effect;"),
];

/// What Node makes of a file, or `tsc` where Node refuses it. `None` is an error.
fn expected(package_type: &str, extension: &str, syntax: &str) -> Option<&'static str> {
    let is_typescript = extension.ends_with("ts");
    let is_module = match (&extension[..1], package_type) {
        ("m", _) | ("j" | "t", "module") => true,
        ("c", _) | (_, "commonjs") => false,
        _ => matches!(syntax, "export" | "import" | "meta" | "await") || syntax == "mixed" && !is_typescript,
    };
    let is_valid = match syntax {
        "plain" => true,
        "export" | "import" | "mixed" => is_module || is_typescript,
        "meta" | "await" => is_module,
        "types" | "alias" => is_typescript,
        _ => is_typescript && !is_module,
    };
    is_valid.then_some(if is_module { "undefined" } else { "object" })
}

#[test]
fn every_pairing_of_extension_type_and_syntax() {
    let project = Project::with(&[]);
    let (mut main, mut printed) = (String::new(), String::new());
    for package_type in TYPES {
        fs::create_dir(project.path(package_type)).unwrap();
        let write = |name: &str, text: &str| fs::write(project.path(package_type).join(name), text).unwrap();
        write("package.json", &format!(r#"{{ "type": "{package_type}" }}"#).replace(r#""type": "none""#, ""));
        write("effect.cjs", &format!("globalThis.effects.push('{package_type}')"));
        for (extension, (syntax, text)) in
            EXTENSIONS.iter().flat_map(|it| SYNTAXES.map(|syntax| (it, syntax)))
        {
            let name = format!("{package_type}/{syntax}.{extension}");
            write(&format!("{syntax}.{extension}"), &format!("{text}\nglobalThis.kind = typeof this;"));
            let Some(kind) = expected(package_type, extension, syntax) else {
                project.jsmelt(&format!("check {name}")).fails(1, &[&format!("{name}:1:")]);
                continue;
            };
            project.jsmelt(&format!("check {name}")).prints("");
            main += &format!("await import('./{name}'); console.log('{name}', kind);\n");
            printed += &format!("{name} {kind}\n");
        }
    }
    fs::write(project.path("main.mjs"), format!("globalThis.effects = [];\n{main}console.log(...effects);"))
        .unwrap();
    project.jsmelt("run --debug main.mjs").prints(&format!("{printed}none commonjs module\n"));
}

#[test]
fn typescript_that_exports_runs_as_the_entry() {
    let text = "import './effect';\nexport const k: number = 2;\nconsole.log(k);";
    let project = Project::with(&[("a.ts", text), ("a.cts", text), ("effect.ts", "console.log('effect')")]);
    project.jsmelt("run --debug a.ts").prints("effect\n2\n");
    project.jsmelt("run --debug a.cts").prints("effect\n2\n");
    project.jsmelt("check --input-type script a.ts").fails(1, &["outside a module", "a.ts:1:1"]);
}

#[test]
fn typescript_imports_and_exports_only_at_the_top_level() {
    for text in ["{ export const k = 2 }", "if (1) import 'a';", "function f() { export default 1 }"] {
        let project = Project::with(&[("a.mts", text), ("a.cts", text)]);
        project.jsmelt("check a.mts").fails(1, &["a.mts:1:"]);
        project.jsmelt("check a.cts").fails(1, &["a.cts:1:"]);
    }
}
