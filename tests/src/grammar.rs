//! Random programs from a table of forms, as trees that can be shrunk.

use std::fmt;

/// What `<letter>` may stand for in a form. The first leaf is the simplest.
pub struct Rule {
    pub letter: char,
    /// The forms for where the depth has run out.
    pub leaves: &'static [&'static str],
    pub branches: &'static [&'static str],
}

pub struct Grammar(pub &'static [Rule]);

/// A form, with what was put in each of its holes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    letter: char,
    form: &'static str,
    children: Vec<Tree>,
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 ^ (self.0 >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 33) as usize % bound
    }
}

/// The text before the first hole of a form, the hole's letter, and the rest.
fn next_hole(form: &str) -> Option<(&str, char, &str)> {
    let at = form.as_bytes().windows(3).position(|it| matches!(it, [b'<', b'A'..=b'Z', b'>']))?;
    Some((&form[..at], form.as_bytes()[at + 1].into(), &form[at + 3..]))
}

impl Grammar {
    pub fn generate(&self, form: &'static str, depth: usize, seed: u64) -> Tree {
        self.fill(' ', form, depth, &mut Random(seed))
    }

    fn rule(&self, letter: char) -> &Rule {
        self.0.iter().find(|rule| rule.letter == letter).expect("every hole has a rule")
    }

    fn fill(&self, letter: char, form: &'static str, depth: usize, random: &mut Random) -> Tree {
        let (mut children, mut rest) = (Vec::new(), form);
        while let Some((_, hole, after)) = next_hole(rest) {
            let Rule { leaves, branches, .. } = self.rule(hole);
            let forms = if branches.is_empty() || random.below(depth + 1) == 0 { leaves } else { branches };
            children.push(self.fill(hole, forms[random.below(forms.len())], depth.saturating_sub(1), random));
            rest = after;
        }
        Tree { letter, form, children }
    }

    /// Every tree that has one part of `tree` replaced by something simpler.
    pub fn simplifications(&self, tree: &Tree) -> Vec<Tree> {
        let mut simpler = Vec::new();
        for (index, child) in tree.children.iter().enumerate() {
            let simplest = self.fill(child.letter, self.rule(child.letter).leaves[0], 0, &mut Random(0));
            let inner = child.children.iter().filter(|it| it.letter == child.letter).cloned();
            let replacements = (child.form != simplest.form).then_some(simplest).into_iter().chain(inner);
            for replacement in replacements.chain(self.simplifications(child)) {
                let mut copy = tree.clone();
                copy.children[index] = replacement;
                simpler.push(copy);
            }
        }
        simpler
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut children, mut rest) = (self.children.iter(), self.form);
        while let Some(((before, _, after), child)) = next_hole(rest).zip(children.next()) {
            write!(f, "{before}{child}")?;
            rest = after;
        }
        f.write_str(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_ends_at_the_part_that_matters() {
        let sums = Grammar(&[Rule { letter: 'E', leaves: &["0", "1", "bad"], branches: &["(<E> + <E>)"] }]);
        let is_faulty = |tree: &Tree| tree.to_string().contains("bad");
        let mut trees = (0..).map(|seed| sums.generate("f(<E>, <E>)", 5, seed));
        let mut tree = trees.find(|tree| is_faulty(tree) && tree.to_string().len() > 40).unwrap();
        while let Some(simpler) = sums.simplifications(&tree).into_iter().find(is_faulty) {
            tree = simpler;
        }
        assert!(["f(0, bad)", "f(bad, 0)"].contains(&&*tree.to_string()), "{tree}");
    }
}
