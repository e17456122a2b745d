//! How specifiers find their modules: at build time, and for computed ones at run time.

#![cfg(unix)]

use crate::Project;

#[test]
fn as_node_does() {
    let main = r#"
        import "./back.cjs";
        import spaced from "./a%20b.mjs";
        import again from "./a%20b.mjs?again";
        import inline from "data:text/javascript,export default %22inline%22";
        import json from "data:application/json;base64,WzJd" with { type: "json" };
        import linked from "linked";
        import workspace from "@work/space";
        import required from "./required.cjs";
        console.log(spaced, again, inline, json, linked, workspace, import.meta.resolve("./c d").split("/").pop(), import.meta.resolve("fs"));
        console.log(...required);
    "#;
    let required = r#"
        const found = require.resolve("nested", { paths: [__dirname + "/other"] });
        module.exports = [require("global"), require(found), require.resolve("fs"), require.resolve.paths("fs"), module.paths[0] === require.resolve.paths("x")[0]];
        try { require.resolve("nested"); } catch (error) { module.exports.push(error.code); }
    "#;
    let project = Project::with(&[
        ("app/main.mjs", main),
        ("app/required.cjs", required),
        ("app/back.cjs", "try { require('./main.mjs'); } catch (error) { console.log(error.code); }"),
        ("app/a b.mjs", "export default import.meta.url.split('/').pop();"),
        ("app/other/node_modules/nested/package.json", r#"{ "exports": "./main.js" }"#),
        ("app/other/node_modules/nested/main.js", "module.exports = 'nested';"),
        (
            "app/node_modules/.pnpm/linked@1/node_modules/linked/index.js",
            "module.exports = require('sibling');",
        ),
        ("app/node_modules/.pnpm/sibling@1/node_modules/sibling/index.js", "module.exports = 'sibling';"),
        ("space/package.json", r#"{ "type": "module", "exports": "./index.ts" }"#),
        ("space/index.ts", "export default 'space' as string;"),
        ("far/global.js", "module.exports = 'global';"),
    ]);
    let (shipped, _) = project.ship(
        "cd app/node_modules; mkdir @work; ln -s ../../../space @work/space; ln -s .pnpm/linked@1/node_modules/linked linked; \
         ln -s ../../sibling@1/node_modules/sibling .pnpm/linked@1/node_modules/sibling; \
         cd ..; NODE_PATH=$PWD/../far jsmelt build main.mjs",
    );
    shipped.shell("JSMELT_GC_STRESS=1 bin/tool").prints(
        "ERR_REQUIRE_CYCLE_MODULE\na%20b.mjs a%20b.mjs?again inline [ 2 ] sibling space c%20d node:fs\n\
         global nested fs null true MODULE_NOT_FOUND\n",
    );
}

#[test]
fn a_pattern_compiles_its_matches_and_json_loads_from_outside() {
    let main = r#"
        const [language, file] = ["de", "/user.json"].map(String), folder = __dirname + "/plugins";
        console.log(require(`./words/${language}`), require("dates/locale/" + language + ".js"), require(`${folder}/${language}`));
        import(`./words/${language}.js`).then(module => console.log(module.default));
        console.log(require(`${globalThis.outside}${file.slice(0, -5)}.json`));
        try { require(`${globalThis.outside}/none.json`); } catch (error) { console.log(error.code); }
    "#;
    let project = Project::with(&[
        ("main.cjs", &format!("globalThis.outside = process.cwd(); {main}")),
        ("words/de.js", "module.exports = 'hallo';"),
        ("words/notes.txt", "(("),
        ("plugins/de/package.json", r#"{ "main": "start.js" }"#),
        ("plugins/de/start.js", "module.exports = 'plugin';"),
        ("node_modules/dates/locale/de.js", "module.exports = 'Montag';"),
    ]);
    let (shipped, built) = project.ship("jsmelt build main.cjs");
    assert!(!built.stderr.contains("interpreter") && !built.stderr.contains("warning"), "{built:?}");
    shipped
        .shell("echo '{\"width\": 72}' > user.json; bin/tool")
        .prints("hallo Montag plugin\n{ width: 72 }\nMODULE_NOT_FOUND\nhallo\n");
}

#[test]
fn a_script_loads_from_outside_through_the_interpreter() {
    let main = "for (const name of process.argv.slice(2)) console.log(await import(name).then(it => it.default, error => error.name));";
    let (shipped, built) = Project::with(&[("main.mjs", main)]).ship("jsmelt build main.mjs");
    built.fails(0, &["may load a script at run time", "main.mjs:1"]);
    let user = Project::with(&[
        (
            "config.ts",
            "import { basename } from 'node:path'; import a from 'a/x'; import b from './b.cjs'; export default [basename(import.meta.url), a, b] as string[];",
        ),
        ("b.cjs", "module.exports = require('a') + require('./folder') + typeof process.env;"),
        ("folder/index.json", "2"),
        ("broken.js", "(("),
        (
            "node_modules/a/package.json",
            r#"{ "exports": { ".": { "import": "./no.js", "require": "./one.js" }, "./*": "./lib/*.mjs" } }"#,
        ),
        ("node_modules/a/one.js", "module.exports = 1;"),
        ("node_modules/a/lib/x.mjs", "export default 'x';"),
    ]);
    let tool = shipped.path("bin/tool");
    user.shell(&format!("JSMELT_GC_STRESS=1 {} $PWD/config.ts file://$PWD/broken.js $PWD/none.js 'data:text/javascript,export default 4'", tool.display()))
        .prints("[ 'config.ts', 'x', '3object' ]\nSyntaxError\nError\n4\n");
}

#[test]
fn function_is_seen_under_other_names() {
    for (script, is_linked) in [
        ("let Make; Make = Function; new Make(text)", true),
        ("const { Function: F } = globalThis; F(text)", true),
        ("const kinds = { make: Function }; new kinds.make(text)", true),
        ("const Async = Object.getPrototypeOf(async () => {}).constructor; Async(text)", true),
        ("Reflect.construct(Function, [text])", true),
        ("const F = Function; F.prototype.call.bind(text); text instanceof F", false),
    ] {
        let result = Project::with(&[("app.js", script)]).jsmelt("check app.js");
        assert_eq!(result.stderr.contains("the interpreter is linked"), is_linked, "{script}: {result:?}");
    }
}

#[test]
fn tsconfig_as_people_write_it() {
    let config = "\u{feff}{ // comment\n \"extends\": [\"@base/config\", \"./configs/paths\"], \"compilerOptions\": { /* more */ \"jsxFactory\": \"h\", }, }";
    let main = "import { shout } from '@lib/text.js';\nimport plain from 'lib/plain.cjs';\nclass A { unset?: string }\nconst h = (tag: () => never) => tag();\n\n\
                function Fail(): never {\n\n\n  throw new Error(shout(typeof plain) + ('unset' in new A()));\n}\n\n<Fail\n/>;\n";
    let project = Project::with(&[
        ("tsconfig.json", config),
        (
            "configs/paths.json",
            r#"{ "compilerOptions": { "target": "es2020", "baseUrl": "..", "paths": { "@lib/*": ["none/*", "lib/*"] } } }"#,
        ),
        (
            "node_modules/@base/config/tsconfig.json",
            r#"{ "compilerOptions": { "target": "esnext", "module": "commonjs", "esModuleInterop": false } }"#,
        ),
        ("lib/text.ts", "export const shout = (text: string) => text.toUpperCase();"),
        ("lib/plain.cjs", "module.exports = 1;"),
        ("main.tsx", main),
        ("missing.tsx", "const a = <p />;\n\n\nimport './none';"),
        ("parameter.ts", "class A { m(@seen a: number) {} }"),
        ("assignment.mts", "export = 1;"),
        ("preserve/tsconfig.json", r#"{ "compilerOptions": { "jsx": "preserve" } }"#),
        ("preserve/a.tsx", "<p />"),
        ("broken/tsconfig.json", r#"{ "extends": "./none.json" }"#),
        ("broken/a.ts", ""),
    ]);
    project.jsmelt("run --debug main.tsx").fails(1, &["UNDEFINEDfalse", "Fail (main.tsx:9)", "main.tsx:12"]);
    project.jsmelt("check missing.tsx").fails(1, &["missing.tsx:4:8", "import './none';"]);
    project.jsmelt("check parameter.ts").fails(1, &["experimentalDecorators"]);
    project.jsmelt("check assignment.mts").fails(1, &["'export =' cannot be used in an ES module"]);
    project.jsmelt("check preserve/a.tsx").fails(1, &["leaves JSX to another tool"]);
    project.jsmelt("check broken/a.ts").fails(1, &["tsconfig.json", "none.json"]);
}
