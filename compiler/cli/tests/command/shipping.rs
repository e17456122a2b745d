//! Files inside an executable, and a program that knows itself.

#![cfg(unix)]

use std::fs;

use crate::Project;

const KEY: &str = "-----BEGIN PRIVATE KEY-----\nMC4C\n-----END PRIVATE KEY-----\n";

const READER: &str = r#"
const fs = require("fs"), path = require("path"), { execFileSync, execSync } = require("child_process");
const data = path.join(__dirname, "..", "data"), file = path.join(data, "a.txt");
const code = action => { try { action(); } catch (error) { return error.code; } };
if (process.argv[2]) return console.log("child", process.argv.slice(2), process.argv[1] === __filename);

console.log(fs.readFileSync(file, "utf8"), fs.statSync(file).size, fs.lstatSync(data).isDirectory(), fs.realpathSync(file) === file);
console.log(fs.readdirSync(data, { recursive: true }).sort().join());
console.log(fs.readdirSync(data, { withFileTypes: true }).filter(it => it.isDirectory()).map(it => it.name).join());
const descriptor = fs.openSync(file), buffer = Buffer.alloc(3);
fs.readSync(descriptor, buffer, 0, 3, 2);
console.log(`${buffer}`, fs.fstatSync(descriptor).size, code(() => fs.writeSync(descriptor, "x")) !== undefined);
const changes = [fs.unlinkSync, it => fs.writeFileSync(it, ""), it => fs.chmodSync(it, 0), it => fs.renameSync(it, "b"),
  it => fs.openSync(it, "r+"), it => fs.accessSync(it, fs.constants.W_OK), it => fs.writeFileSync(path.dirname(it) + "/deep/new", "")];
console.log([...new Set(changes.map(change => code(() => change(file))))], code(() => fs.readFileSync(data)), code(() => fs.readdirSync(file)));
fs.cpSync(data, "copy", { recursive: true });
fs.appendFileSync("copy/a.txt", "!");
console.log(fs.readFileSync("copy/a.txt", "utf8"), fs.existsSync("copy/empty"), fs.existsSync(__filename));
const state = path.join(__dirname, "../state.json");
fs.writeFileSync(state, fs.existsSync(state) ? "stale" : "1");
console.log(require("helper"), fs.existsSync(path.join(__dirname, "../.env")), fs.readFileSync([__dirname, "../notes/x.md"].reduce((a, b) => a + "/" + b), "utf8"));
console.log(execSync(`cat ${data}/beside.txt`) + "", require.main === module);
process.stdout.write(execFileSync(process.execPath, [__filename, "one"]) + execSync(`"${process.execPath}" "${process.argv[1]}" two`));
fs.createReadStream(file, { start: 1 }).on("data", async chunk => console.log(`${chunk}`, await fs.promises.readFile(file, "latin1")));
"#;

#[test]
fn data_goes_inside_and_secrets_stay_out() {
    let project = Project::with(&[
        ("src/main.cjs", READER),
        ("package.json", "{}"),
        ("data/a.txt", "apple"),
        ("data/deep/.hidden", ""),
        ("data/.env.local", "TOKEN=hunter2"),
        ("data/server.pem", KEY),
        ("data/.git/config", "hunter2"),
        (".env", "TOKEN=hunter2"),
        ("state.json", "0"),
        ("notes/x.md", "noted"),
        ("notes/y.key", "hunter2"),
        ("unrelated.txt", "hunter2"),
        ("node_modules/helper/package.json", r#"{ "name": "helper", "main": "lib/use.js" }"#),
        ("node_modules/helper/lib/root.js", "exports.root = require('path').resolve(__dirname, '..');"),
        (
            "node_modules/helper/lib/use.js",
            "module.exports = require('fs').readFileSync(`${require('./root').root}/words/${'en'.trim()}`, 'utf8');",
        ),
        ("node_modules/helper/words/en", "word"),
    ]);
    let source = project.path("").display().to_string();
    let (shipped, built) = project
        .ship("mkdir data/empty; ln -s ../.env data/link; jsmelt build $PWD/src/main.cjs --asset 'notes/*'");
    built.fails(
        0,
        &[
            "embedded data/a.txt (5 B)",
            "embedded notes/x.md",
            "left out .env",
            "left out data/server.pem",
            "left out state.json",
        ],
    );
    let bytes = String::from_utf8_lossy(&fs::read(shipped.path("bin/tool")).unwrap()).into_owned();
    for private in ["hunter2", "MC4C", &source, env!("CARGO_HOME")] {
        assert!(!bytes.contains(private), "{private}");
    }

    // The folder that it runs in has a file of the same name, which it must not read.
    shipped.shell("mkdir data bin/data; echo stranger > data/a.txt; printf near > bin/data/beside.txt; bin/tool && cat bin/state.json").prints(
        "apple 5 true true\na.txt,beside.txt,deep,deep/.hidden,empty\ndeep,empty\nple 5 true\n[ 'EROFS' ] EISDIR ENOTDIR\n\
         apple! true true\nword false noted\nnear true\nchild [ 'one' ] true\nchild [ 'two' ] true\npple apple\n1",
    );
}

#[test]
fn es_modules_find_their_files_and_themselves() {
    let main = r#"
        import { readFileSync, realpathSync } from "node:fs";
        import { createRequire } from "node:module";
        import { fileURLToPath, pathToFileURL } from "node:url";
        import text from "./a b.txt" with { type: "text" };
        import bytes from "./a b.txt" with { type: "bytes" };
        import json from "./a.json" with { type: "json" };
        import { isMain, shared } from "../shared/lib.mjs";
        const resolved = createRequire(import.meta.url).resolve("./page.html"), read = path => readFileSync(path, "utf8");
        console.log(text, bytes, json, (await import("./a.json", { with: { type: "text" } })).default, shared);
        console.log(read(new URL("./a%20b.txt", import.meta.url)), read(resolved), read(`${import.meta.dirname}/${["extra", "dat"].join(".")}`));
        console.log(import.meta.main, isMain, pathToFileURL(process.argv[1]).href === import.meta.url, realpathSync(process.argv[1]) === fileURLToPath(import.meta.url));
    "#;
    let library = "import fs from 'node:fs'; export const isMain = import.meta.main, shared = fs.readFileSync(new URL('../app/page.html', import.meta.url), 'utf8');";
    let project = Project::with(&[
        ("app/main é.mjs", main),
        ("app/a b.txt", "\"é\""),
        ("app/a.json", "[1]"),
        ("app/page.html", "<p>"),
        ("app/extra.dat", "(("),
        ("shared/lib.mjs", library),
    ]);
    let expected =
        "\"é\" Uint8Array(4) [ 34, 195, 169, 34 ] [ 1 ] [1] <p>\n\"é\" <p> ((\ntrue false true true\n";
    project.shell("ln -s 'app/main é.mjs' link; JSMELT_GC_STRESS=1 jsmelt run --debug link").prints(expected);
    let (shipped, _) = project.ship("cd app; jsmelt build 'main é.mjs' --include extra.dat");
    shipped.shell("JSMELT_GC_STRESS=1 bin/tool").prints(expected);
}

#[test]
fn a_project_names_its_own_entry() {
    let project = Project::with(&[
        ("one/package.json", r#"{ "name": "@scope/one", "bin": "./dist/cli.js" }"#),
        ("one/tsconfig.json", r#"{ "compilerOptions": { "outDir": "dist", "rootDir": "source" } }"#),
        ("one/source/cli.ts", "console.log('one' as string)"),
        ("two/package.json", r#"{ "bin": { "a": "a.js", "../b": "b.js" } }"#),
        ("two/b.js", "console.log('b')"),
        ("three/package.json", r#"{ "name": "c", "main": "lib" }"#),
        ("three/lib/index.js", "console.log('b')"),
    ]);
    project.shell("cd one && jsmelt build --debug && ./one").prints("one\n");
    project.shell("jsmelt build --debug two --bin b && ./b && jsmelt run --debug three").prints("b\nb\n");
    project.jsmelt("build two").fails(2, &["has the commands", "--bin"]);
    project.jsmelt("build two --bin a").fails(2, &["a.js, which does not exist"]);
    project.jsmelt("build").fails(2, &["package.json", "name a script"]);
    project.jsmelt("build three --asset none/*").fails(1, &["--asset none/* matches no file"]);
}
