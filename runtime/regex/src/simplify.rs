//! Rewrites a tree into one that matches the same with less backtracking: it prunes what cannot match, and makes a
//! trie of alternatives that start alike.

use rustc_hash::FxHashMap;

use crate::set::CharSet;
use crate::tree::{Node, Repeat};

/// Each level of a trie nests the tree deeper, and later stages recurse over it.
const DEEPEST_TRIE: usize = 24;

pub fn simplify(root: Node) -> Node {
    visit(root, false, 0)
}

fn never() -> Node {
    Node::Set(CharSet::default())
}

fn visit(node: Node, backward: bool, depth: usize) -> Node {
    let inner = |node: Node| visit(node, backward, depth + 1);
    match node {
        Node::Sequence(terms) => sequence(terms.into_iter().map(inner)),
        // Read backward, alternatives that start differently can both match, so their order matters.
        Node::Choice(alternatives) if backward => choice(alternatives.into_iter().map(inner)),
        Node::Choice(alternatives) => {
            trie(alternatives.into_iter().map(inner).map(terms_of).collect(), depth)
        }
        Node::Capture { group, body } => match inner(*body) {
            body if body.never_matches() => body,
            body => Node::Capture { group, body: Box::new(body) },
        },
        Node::Repeat(repeat) => repeated(Repeat { body: inner(repeat.body), ..*repeat }),
        Node::Look { body, behind, negated } => match visit(*body, behind, depth + 1) {
            body if body.never_matches() => {
                if negated {
                    Node::EMPTY
                } else {
                    body
                }
            }
            body => Node::Look { body: Box::new(body), behind, negated },
        },
        Node::Set(_) | Node::Assert(_) | Node::BackReference { .. } => node,
    }
}

fn terms_of(node: Node) -> Vec<Node> {
    if let Node::Sequence(terms) = node { terms } else { vec![node] }
}

fn sequence(terms: impl IntoIterator<Item = Node>) -> Node {
    let mut flat = Vec::new();
    for term in terms {
        match term {
            Node::Sequence(inner) => flat.extend(inner),
            _ if term.never_matches() => return term,
            _ => flat.push(term),
        }
    }
    <[Node; 1]>::try_from(flat).map_or_else(Node::Sequence, |[only]| only)
}

fn choice(alternatives: impl IntoIterator<Item = Node>) -> Node {
    let (mut kept, mut singles) = (Vec::new(), Vec::new());
    let gather = |singles: &mut Vec<_>| {
        (!singles.is_empty()).then(|| Node::Set(CharSet::of(&std::mem::take(singles))))
    };
    for alternative in alternatives {
        if let Node::Set(set) = &alternative {
            singles.extend_from_slice(set.ranges());
        } else {
            kept.extend(gather(&mut singles));
            kept.push(alternative);
        }
    }
    kept.extend(gather(&mut singles));
    if kept.len() > 1 { Node::Choice(kept) } else { kept.pop().unwrap_or_else(never) }
}

fn repeated(repeat: Repeat) -> Node {
    // A further turn that takes nothing is refused, and every turn that must be taken does the same.
    let takes_nothing = repeat.body.never_matches() || repeat.body.width().most == 0;
    match (repeat.min, repeat.max) {
        (0, max) if max == 0 || takes_nothing => Node::EMPTY,
        (1, 1) => repeat.body,
        _ if takes_nothing => repeat.body,
        _ => Node::Repeat(Box::new(repeat)),
    }
}

/// Alternatives that cannot start with the same character may change places, which brings like ones together.
fn trie(alternatives: Vec<Vec<Node>>, depth: usize) -> Node {
    if depth > DEEPEST_TRIE {
        return choice(alternatives.into_iter().map(sequence));
    }
    let mut branches: Vec<Vec<Vec<Node>>> = Vec::new();
    // The branches since the last that no alternative may pass, by their first set, and all of those sets.
    let (mut open, mut covered) = (FxHashMap::<CharSet, usize>::default(), Covered::default());
    for terms in alternatives {
        let head = if let Some(Node::Set(head)) = terms.first() { Some(head) } else { None };
        if let Some(&branch) = head.and_then(|head| open.get(head)) {
            branches[branch].push(terms);
            continue;
        }
        if head.is_none_or(|head| covered.overlaps(head)) {
            (open, covered) = Default::default();
        }
        if let Some(head) = head {
            covered.0.extend(head.ranges().iter().copied());
            open.insert(head.clone(), branches.len());
        }
        branches.push(vec![terms]);
    }
    choice(branches.into_iter().map(|branch| join(branch, depth)))
}

/// Ranges that do not overlap, from first to last.
#[derive(Default)]
struct Covered(std::collections::BTreeMap<u32, u32>);

impl Covered {
    fn overlaps(&self, set: &CharSet) -> bool {
        let reaches = |&(first, last): &(u32, u32)| {
            self.0.range(..=last).next_back().is_some_and(|(_, &end)| end >= first)
        };
        set.ranges().iter().any(reaches)
    }
}

/// Takes the start that some alternatives share out in front of them.
fn join(mut branch: Vec<Vec<Node>>, depth: usize) -> Node {
    if branch.len() == 1 {
        return sequence(branch.swap_remove(0));
    }
    let is_same = |pair: &(&Node, &Node)| matches!(pair, (Node::Set(a), Node::Set(b)) if a == b);
    let shared =
        branch[1..].iter().map(|terms| terms.iter().zip(&branch[0]).take_while(is_same).count()).min();
    let rests = branch.iter_mut().map(|terms| terms.split_off(shared.unwrap_or(0))).collect();
    sequence(branch.swap_remove(0).into_iter().chain([trie(rests, depth + 1)]))
}
