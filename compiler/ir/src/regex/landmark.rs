//! Finds literal text that every match must contain, so that a search can jump from one occurrence
//! of it to the next.

use super::set::single_unit;
use super::syntax::Node;

/// The least and the most units that something spans.
#[derive(Clone, Copy, Default)]
pub struct Width {
    pub least: usize,
    pub most: usize,
}

#[derive(Clone, Default)]
pub struct Landmark {
    pub text: Vec<u16>,
    /// How far into a match it starts.
    pub offset: Width,
}

impl Width {
    fn then(self, next: Width) -> Width {
        Width { least: self.least.saturating_add(next.least), most: self.most.saturating_add(next.most) }
    }

    pub(super) fn of(node: &Node) -> Width {
        match node {
            Node::Set(_) => Width { least: 1, most: 1 },
            Node::Sequence(terms) => terms.iter().map(Width::of).fold(Width::default(), Width::then),
            Node::Choice(alternatives) => {
                let either =
                    |a: Width, b: Width| Width { least: a.least.min(b.least), most: a.most.max(b.most) };
                alternatives.iter().map(Width::of).reduce(either).unwrap_or_default()
            }
            Node::Capture { body, .. } => Width::of(body),
            Node::Repeat { body, min, max, .. } => {
                let Width { least, most } = Width::of(body);
                Width { least: least.saturating_mul(*min as usize), most: most.saturating_mul(*max as usize) }
            }
            Node::Lookahead { .. } | Node::Assert(_) | Node::Retreat(_) => Width::default(),
            Node::BackReference(_) => Width { least: 0, most: usize::MAX },
        }
    }
}

#[derive(Default)]
struct Survey {
    longest: Landmark,
    current: Landmark,
    reached: Width,
}

impl Survey {
    fn visit(&mut self, node: &Node) {
        match node {
            Node::Sequence(terms) => terms.iter().for_each(|term| self.visit(term)),
            Node::Capture { body, .. } => self.visit(body),
            Node::Set(ranges) if let Some(unit) = single_unit(ranges) => {
                self.current.text.push(unit);
                self.reached = self.reached.then(Width::of(node));
            }
            _ => {
                self.reached = self.reached.then(Width::of(node));
                self.end_run();
            }
        }
    }

    fn end_run(&mut self) {
        let ended = std::mem::replace(&mut self.current, Landmark { text: Vec::new(), offset: self.reached });
        if ended.text.len() > self.longest.text.len() {
            self.longest = ended;
        }
    }
}

/// The longest such text, if there is any.
pub fn find(root: &Node) -> Option<Landmark> {
    let mut survey = Survey::default();
    survey.visit(root);
    survey.end_run();
    Some(survey.longest).filter(|landmark| !landmark.text.is_empty())
}
