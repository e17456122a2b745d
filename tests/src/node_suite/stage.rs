//! A copy of the tests beside our own helpers, and the executables that hold them.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::select::Test;
use crate::{Result, cache_folder, checksum, files_under, repository};

/// Modules that tests use only as helpers, each with the helper that stands in for it.
const STAND_INS: [(&str, &str); 3] = [
    ("node:test", "test.js"),
    ("node:worker_threads", "main_thread.js"),
    ("worker_threads", "main_thread.js"),
];

pub struct Stage {
    folder: PathBuf,
}

impl Stage {
    /// `suite` is Node's `test` folder.
    pub fn new(suite: &Path) -> Result<Stage> {
        let folder = cache_folder().join("node-suite/test");
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("parallel"))?;
        let folder = folder.canonicalize()?;
        for (from, to) in [(repository("tests/node/common"), "common"), (suite.join("fixtures"), "fixtures")]
        {
            // Some fixtures are links to nothing.
            for name in files_under(&from).into_iter().filter(|name| from.join(name).is_file()) {
                let target = folder.join(to).join(&name);
                fs::create_dir_all(target.parent().unwrap_or(&folder))?;
                fs::copy(from.join(name), target)?;
            }
        }
        fs::write(folder.join("package.json"), "{}")?;
        Ok(Stage { folder })
    }

    /// Where Node's tests expect to start.
    pub fn working_folder(&self) -> PathBuf {
        self.folder.join("..")
    }

    pub fn path(&self, test: &Test) -> PathBuf {
        self.folder.join("parallel").join(&test.name)
    }

    pub fn add(&self, test: &Test) -> Result<()> {
        let text = STAND_INS.iter().fold(test.text.clone(), |text, (module, helper)| {
            text.replace(&format!("'{module}'"), &format!("'../common/{helper}'"))
        });
        Ok(fs::write(self.path(test), text)?)
    }

    /// Compiles the tests into one executable, which takes the path of one as Node would.
    pub fn build(&self, jsmelt: &Path, tests: &[&Test]) -> Result<PathBuf> {
        let mut script = String::from("require(\"./common/launch.js\")({\n");
        for Test { name, .. } in tests {
            let load = if name.ends_with(".mjs") { "import" } else { "require" };
            writeln!(script, "{name:?}: () => {load}({:?}),", format!("./parallel/{name}"))?;
        }
        let entry = self.folder.join(format!("entry-{:08x}.js", checksum(&script)));
        fs::write(&entry, script + "});\n")?;
        let output = Command::new(jsmelt)
            .args(["run", "--debug", "--eval", "always"])
            .arg(entry)
            .env("JSMELT_CACHE_DIR", cache_folder())
            .output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(String::from_utf8(output.stdout)?.trim_end().into())
    }
}
