//! Turns a tree into a program.

use rustc_hash::FxHashMap;

use crate::follow::{END, Follow, Next, WIDE};
use crate::program::{Assertion, Class, ClassId, GuardId, Instruction, Letter, Program, Register, Step};
use crate::set::{self, CharSet};
use crate::tree::{Node, Repeat, Tree, UNBOUNDED};

/// A repeat whose copies come to no more nodes than this is written out, and needs no counter.
const LARGEST_UNROLLED: u32 = 48;
/// From this many alternatives on, a table finds the first that can match.
const FEWEST_SWITCHED: usize = 4;

/// Where a node stands.
#[derive(Clone, Copy)]
struct Place {
    follow: Follow,
    backward: bool,
    /// Every way to a match passes it, once.
    is_certain: bool,
}

impl Place {
    fn followed_by(self, follow: Follow) -> Place {
        Place { follow, ..self }
    }

    /// What holds before a node here. Nothing is worked out for what is read backward.
    fn before(self, node: &Node) -> Follow {
        if self.backward { Follow::UNKNOWN } else { self.follow.before(node) }
    }
}

struct Compiler<'a> {
    tree: &'a Tree,
    program: Program,
    classes: FxHashMap<CharSet, ClassId>,
    guards: FxHashMap<Next, GuardId>,
}

pub fn compile(tree: &Tree) -> Program {
    let program = Program { register_count: 2 * tree.group_count as u32, ..Program::default() };
    let mut compiler =
        Compiler { tree, program, classes: FxHashMap::default(), guards: FxHashMap::default() };
    // A back reference can see what an abandoned way has left in a group.
    compiler.node(
        &tree.root,
        Place { follow: Follow::NOTHING, backward: false, is_certain: !tree.has_back_reference },
    );
    compiler.push(Instruction::Accept);
    compiler.program
}

fn letter(node: &Node) -> Option<Letter> {
    let Node::Set(set) = node else { return None };
    let [first, second, third] = set.few().filter(|_| !set.overlaps(set::WITH_SURROGATES))?;
    let mask = first ^ second;
    (second == third && mask.count_ones() <= 1).then_some(Letter { unit: second, mask })
}

/// How many nodes are compiled for one, with its repeats written out as far as they will be.
fn size(node: &Node) -> u32 {
    match node {
        Node::Sequence(nodes) | Node::Choice(nodes) => nodes.iter().map(size).fold(1, u32::saturating_add),
        Node::Capture { body, .. } | Node::Look { body, .. } => size(body).saturating_add(2),
        Node::Repeat(repeat) => {
            let body = size(&repeat.body);
            unrolled_size(repeat, body).unwrap_or(body).saturating_add(2)
        }
        Node::Set(_) | Node::Assert(_) | Node::BackReference { .. } => 1,
    }
}

fn unrolled_size(repeat: &Repeat, body: u32) -> Option<u32> {
    let copies = if repeat.max == UNBOUNDED { repeat.min.saturating_add(1) } else { repeat.max };
    Some(body.saturating_mul(copies)).filter(|&size| copies == 1 || size <= LARGEST_UNROLLED)
}

/// Whether a match of a node sets each group inside it.
fn sets_all_groups(node: &Node) -> bool {
    match node {
        Node::Sequence(terms) => terms.iter().all(sets_all_groups),
        Node::Capture { body, .. } | Node::Look { body, negated: false, .. } => sets_all_groups(body),
        Node::Repeat(repeat) => repeat.groups.is_empty(),
        Node::Choice(_) => false,
        Node::Set(_) | Node::Look { .. } | Node::Assert(_) | Node::BackReference { .. } => true,
    }
}

impl Compiler<'_> {
    fn here(&self) -> Step {
        self.program.instructions.len() as Step
    }

    fn push(&mut self, instruction: Instruction) -> Step {
        self.program.instructions.push(instruction);
        self.here() - 1
    }

    /// Keeps a place for an instruction whose targets are not known yet.
    fn reserve(&mut self) -> Step {
        self.push(Instruction::Fail)
    }

    fn fill(&mut self, step: Step, instruction: Instruction) {
        self.program.instructions[step as usize] = instruction;
    }

    fn registers(&mut self, count: u32) -> Register {
        self.program.register_count += count;
        self.program.register_count - count
    }

    fn class(&mut self, set: &CharSet) -> ClassId {
        if let Some(&known) = self.classes.get(set) {
            return known;
        }
        let id = self.program.classes.len() as ClassId;
        self.program.classes.push(Class::new(set.clone(), self.tree.is_wide));
        self.classes.insert(set.clone(), id);
        id
    }

    fn guard(&mut self, next: Next) -> GuardId {
        let guards = &mut self.program.guards;
        *self.guards.entry(next).or_insert_with(|| {
            guards.push(next);
            guards.len() as GuardId - 1
        })
    }

    fn fork(&mut self, ways: [(Step, Next); 2]) -> Instruction {
        Instruction::Fork {
            steps: ways.map(|(step, _)| step),
            guards: ways.map(|(_, next)| self.guard(next)),
        }
    }

    /// Whether a member of a set can be a surrogate pair, or half of one.
    fn needs_pairs(&self, set: &CharSet) -> bool {
        self.tree.has_pairs && set.overlaps(set::WITH_SURROGATES)
    }

    /// Whether a unit is in a set just if the character that it is a part of is.
    fn goes_by_units(&self, set: &CharSet) -> bool {
        !self.needs_pairs(set) || !set.complement().overlaps(set::WITH_SURROGATES)
    }

    fn node(&mut self, node: &Node, place: Place) {
        let (backward, pairs) = (place.backward, self.tree.has_pairs);
        match node {
            Node::Set(set) => {
                let instruction = match letter(node) {
                    _ if set.is_empty() => Instruction::Fail,
                    _ if backward || self.needs_pairs(set) => {
                        Instruction::Character { class: self.class(set), backward, pairs }
                    }
                    Some(letter) => Instruction::Letter(letter),
                    None => Instruction::Class(self.class(set)),
                };
                self.push(instruction);
            }
            Node::Sequence(terms) if backward => {
                terms.iter().rev().for_each(|term| self.node(term, place.followed_by(Follow::UNKNOWN)));
            }
            Node::Sequence(terms) => self.sequence(terms, place),
            Node::Choice(alternatives) => self.choice(alternatives, Place { is_certain: false, ..place }),
            Node::Capture { group, body } => {
                let save = |is_end: bool| Instruction::Save {
                    register: 2 * group + u32::from(is_end),
                    undone: !place.is_certain,
                };
                self.push(save(backward));
                self.node(body, place);
                self.push(save(!backward));
            }
            Node::Repeat(repeat) => match &repeat.body {
                Node::Set(set) if !backward && !self.needs_pairs(set) => self.run(set, repeat, place.follow),
                Node::Set(set)
                    if !backward && self.goes_by_units(set) && repeat.min <= 1 && repeat.max == UNBOUNDED =>
                {
                    self.run(set, repeat, place.follow);
                    self.push(Instruction::Assert(Assertion::NotInsidePair));
                }
                _ => self.repeat(repeat, Place { is_certain: false, ..place }),
            },
            Node::Look { body, behind, negated } => self.look(body, *behind, *negated, place.is_certain),
            Node::Assert(assertion) => _ = self.push(Instruction::Assert(*assertion)),
            Node::BackReference { groups, ignore_case } => {
                for &group in groups {
                    self.push(Instruction::BackReference {
                        group,
                        ignore_case: *ignore_case,
                        backward,
                        pairs,
                    });
                }
            }
        }
    }

    fn sequence(&mut self, terms: &[Node], place: Place) {
        let pieces = Vec::from_iter(terms.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some()));
        let mut follows = vec![place.follow; pieces.len()];
        for index in (1..pieces.len()).rev() {
            follows[index - 1] = follows[index].before(&pieces[index][0]);
        }
        for (piece, follow) in pieces.into_iter().zip(follows) {
            if let [term] = piece {
                self.node(term, place.followed_by(follow));
            } else {
                let start = self.program.letters.len() as u32;
                self.program.letters.extend(piece.iter().filter_map(letter));
                self.push(Instruction::Text { start, end: start + piece.len() as u32 });
            }
        }
    }

    fn choice(&mut self, alternatives: &[Node], place: Place) {
        let firsts = Vec::from_iter(alternatives.iter().map(|it| place.before(it).next));
        let mut laters = vec![Next::default(); firsts.len()];
        for index in (1..firsts.len()).rev() {
            laters[index - 1] = laters[index] | firsts[index];
        }
        let mut switch = (alternatives.len() >= FEWEST_SWITCHED && !place.backward)
            .then(|| (self.reserve(), [self.reserve(); END + 1]));
        let (mut exits, mut is_fallen_to) = (Vec::new(), switch.is_none());
        for (index, alternative) in alternatives.iter().enumerate() {
            let (first, later, is_last) = (firsts[index], laters[index], index + 1 == alternatives.len());
            let (start, has_rival) = (self.here(), first.overlaps(later));
            // A fork is also the way on from an earlier alternative that failed.
            let fork = (!is_last && (has_rival || is_fallen_to)).then(|| self.reserve());
            is_fallen_to |= has_rival;
            if let Some((switch, table)) = &mut switch {
                let (unclaimed, target) = (*switch + 1, if has_rival { start } else { self.here() });
                for class in first.units().chain([WIDE, END].into_iter().filter(|&class| first.has(class))) {
                    if table[class] == unclaimed {
                        table[class] = target;
                    }
                }
            }
            self.node(alternative, place);
            exits.extend((!is_last).then(|| self.reserve()));
            if let Some(fork) = fork {
                let instruction = self.fork([(fork + 1, first), (self.here(), later)]);
                self.fill(fork, instruction);
            }
        }
        exits.into_iter().for_each(|exit| self.fill(exit, Instruction::Jump(self.here())));
        if let Some((switch, table)) = switch {
            self.fill(switch, Instruction::Switch(self.program.switches.len() as u32));
            self.program.switches.push(table);
        }
    }

    /// A repeat of one unit, which needs one choice however long it gets.
    fn run(&mut self, set: &CharSet, &Repeat { min, max, greedy, .. }: &Repeat, follow: Follow) {
        let class = self.class(set);
        let is_inside_word = || min > 0 && !set.overlaps(CharSet::of(set::WORD).complement().ranges());
        // If what follows cannot start inside the run, then only the longest will do, lazy or not.
        let has_one_end = min == max
            || !follow.next.overlaps(Next::of(set.ranges()))
            || follow.at_boundary && is_inside_word();
        if has_one_end || greedy && follow.always {
            self.push(Instruction::Run { class, min, max, gives_back: false });
            return;
        }
        let guard = self.guard(follow.next);
        if greedy {
            self.program.instructions.extend([
                Instruction::Run { class, min, max, gives_back: true },
                Instruction::GiveBack(guard),
            ]);
        } else {
            self.program.instructions.extend((min > 0).then_some(Instruction::Run {
                class,
                min,
                max: min,
                gives_back: false,
            }));
            let lazy = Instruction::Lazy { max: if max == UNBOUNDED { max } else { max - min } };
            self.program.instructions.extend([
                lazy,
                Instruction::TakeMore(class),
                Instruction::Creep { class, guard },
            ]);
        }
    }

    fn repeat(&mut self, repeat: &Repeat, place: Place) {
        let &Repeat { ref body, min, max, greedy, .. } = repeat;
        let exit = if place.backward { Next::ANY } else { place.follow.next };
        let first = place.followed_by(Follow::needing(exit)).before(body).next;
        let after = if max == 1 && min == 0 { exit } else { first | exit };
        let progress = (body.width().least == 0).then(|| self.registers(1));
        // What always follows the loop also does so after a turn that took something, once there are enough of those.
        let always = place.follow.always && min <= 1 && progress.is_none();
        let inside = place.followed_by(Follow { always, ..Follow::needing(after) });
        let mut forks = Vec::new();
        if min == 1 && max == UNBOUNDED && progress.is_none() {
            let start = self.here();
            self.turn(repeat, None, inside);
            forks.push((self.reserve(), start));
        } else if unrolled_size(repeat, size(body)).is_some() {
            (0..min).for_each(|_| self.turn(repeat, None, inside));
            let start = self.here();
            for _ in 0..if max == UNBOUNDED { 1 } else { max - min } {
                forks.push((self.reserve(), self.here()));
                self.turn(repeat, progress, inside);
            }
            self.program.instructions.extend((max == UNBOUNDED).then_some(Instruction::Jump(start)));
        } else {
            forks.push(self.counted(repeat, progress, inside));
        }
        for (fork, turn) in forks {
            let (again, leave) = ((turn, first), (self.here(), exit));
            let instruction = self.fork(if greedy { [again, leave] } else { [leave, again] });
            self.fill(fork, instruction);
        }
    }

    /// A loop with a counter. Gives the place of its fork, and the start of a turn.
    fn counted(&mut self, repeat: &Repeat, progress: Option<Register>, inside: Place) -> (Step, Step) {
        let counter = self.registers(1);
        let fewer = |turns: u32, step: Step| Instruction::JumpIfFewer { counter, turns, step };
        self.push(Instruction::Clear { start: counter, end: counter + 1 });
        let [start, below_max, leave, fork] = [(); 4].map(|()| self.reserve());
        let turn = self.here();
        self.program
            .instructions
            .extend(progress.map(|register| Instruction::Save { register, undone: true }));
        self.turn(repeat, None, inside);
        if let Some(register) = progress {
            self.program
                .instructions
                .extend([fewer(repeat.min, self.here() + 2), Instruction::RequireProgress(register)]);
        }
        self.program.instructions.extend([Instruction::Count(counter), Instruction::Jump(start)]);
        self.fill(start, fewer(repeat.min, turn));
        self.fill(below_max, fewer(repeat.max, fork));
        self.fill(leave, Instruction::Jump(self.here()));
        (fork, turn)
    }

    fn turn(&mut self, Repeat { body, groups, max, .. }: &Repeat, progress: Option<Register>, place: Place) {
        self.program
            .instructions
            .extend(progress.map(|register| Instruction::Save { register, undone: true }));
        if !groups.is_empty() && *max > 1 && (self.tree.has_back_reference || !sets_all_groups(body)) {
            self.push(Instruction::Clear { start: 2 * groups.start, end: 2 * groups.end });
        }
        self.node(body, place);
        self.program.instructions.extend(progress.map(Instruction::RequireProgress));
    }

    fn look(&mut self, body: &Node, behind: bool, negated: bool, is_certain: bool) {
        if let Node::Set(set) = body
            && self.goes_by_units(set)
        {
            let class = self.class(set);
            self.push(Instruction::Peek { class, behind, negated });
            return;
        }
        let place = Place { follow: Follow::NOTHING, backward: behind, is_certain: is_certain && !negated };
        let mark = self.registers(2);
        self.push(Instruction::Mark(mark));
        let fork = negated.then(|| self.reserve());
        self.node(body, place);
        self.push(if negated { Instruction::Reject(mark) } else { Instruction::Commit(mark) });
        if let Some(fork) = fork {
            let instruction = self.fork([(fork + 1, place.before(body).next), (self.here(), Next::ANY)]);
            self.fill(fork, instruction);
        }
    }
}
