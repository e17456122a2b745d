//! The members of modules that are files of their own, so that a program links only those that it can reach.

mod files;
mod process;
mod streams;
mod utilities;

pub struct Extra {
    /// The module or the global that has the members.
    pub owner: &'static str,
    /// The names of the members, with spaces between. A program that uses the owner and mentions one gets them all.
    pub names: &'static str,
    /// The script, under `internal`.
    pub file: &'static str,
    pub form: Form,
    pub demand: Demand,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// The script exports the members.
    Exported,
    /// The script adds them where they belong when it runs.
    Installed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Demand {
    /// A program that passes the owner around, or computes a name on it, gets them unnamed.
    Usual,
    /// They are too large for that.
    Rare,
}

const fn extra(
    owner: &'static str,
    demand: Demand,
    form: Form,
    file: &'static str,
    names: &'static str,
) -> Extra {
    Extra { owner, names, file, form, demand }
}

pub fn all() -> impl Iterator<Item = &'static Extra> {
    [files::EXTRAS, process::EXTRAS, streams::EXTRAS, utilities::EXTRAS].into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::{Form, all};
    use crate::Script;

    #[test]
    fn each_extra_has_a_script_that_exports_what_is_claimed() {
        for extra in all() {
            let text = Script::named(&format!("internal/{}", extra.file)).expect(extra.file).text;
            let exports = |name: &str| {
                let mut lines = text.lines().filter(|line| line.starts_with("export "));
                lines.any(|line| line.split([' ', '(', ':']).take(4).any(|word| word == name))
            };
            for name in extra.names.split(' ').filter(|_| extra.form == Form::Exported) {
                assert!(exports(name), "{} does not export {name}", extra.file);
            }
        }
    }
}
