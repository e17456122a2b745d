//! Each rule of the verifier, shown refusing a unit that breaks only that rule.

use jsmelt_abi::primitives::{INT, IS_DUE};
use jsmelt_ir::*;

const A: Local = Local(0);
const B: Local = Local(1);
const C: Local = Local(2);
const L: Label = Label(0);
const UNDEFINED: Operand = Operand::UNDEFINED;

fn function(body: Block) -> Function {
    let locals = vec![LocalInfo::default(); 4];
    Function { body, locals, label_count: 2, site_count: 1, ..Function::default() }
}

fn unit(functions: impl IntoIterator<Item = Function>) -> Unit {
    Unit {
        source: Source::new("a.js", "text"),
        functions: functions.into_iter().collect(),
        entry: FunctionId(0),
    }
}

fn run(target: impl Into<Option<Local>>, op: Op) -> Statement {
    Statement::Do(Instruction { target: target.into(), op, site: SiteId(0), span: Span::default() })
}

fn scope(target: Local, size: u32) -> Statement {
    run(target, Op::NewScope { parent: UNDEFINED, size, empty: 0 })
}

fn load(target: Local, scope: Local, slot: u32) -> Statement {
    run(target, Op::LoadSlot { scope: scope.into(), slot })
}

fn store(scope: Local, slot: u32, value: impl Into<Operand>) -> Statement {
    run(None, Op::StoreSlot { scope: scope.into(), slot, value: value.into() })
}

fn closure(target: Local, function: u32, scope: impl Into<Operand>) -> Statement {
    run(target, Op::Closure { function: FunctionId(function), scope: scope.into() })
}

fn either(then: Block, otherwise: Block) -> Statement {
    Statement::If { condition: true.into(), then, otherwise }
}

#[track_caller]
fn refuses_unit(unit: Unit, problem: &str) {
    let error = verify(&unit).expect_err(problem);
    assert!(error.problem.contains(problem), "{error}");
}

#[track_caller]
fn refuses(body: Block, problem: &str) {
    refuses_unit(unit([function(body)]), problem);
}

#[track_caller]
fn accepts(body: Block) {
    assert_eq!(verify(&unit([function(body)])), Ok(()));
}

#[test]
fn whatever_is_named_exists() {
    refuses_unit(unit([]), "the entry does not exist");
    refuses(vec![closure(A, 1, UNDEFINED)], "f1 does not exist");
    refuses(vec![Statement::Return(Local(4).into())], "%4 does not exist");
    refuses(vec![scope(Local(4), 1)], "%4 does not exist");
    let unnumbered = Function { site_count: 0, ..function(vec![scope(A, 1)]) };
    refuses_unit(unit([unnumbered]), "site 0 is out of range");
}

#[test]
fn parameters_are_distinct_locals() {
    let taking = |parameters| unit([Function { parameters, ..function(vec![]) }]);
    refuses_unit(taking(vec![A, A]), "a parameter is repeated");
    refuses_unit(taking(vec![Local(4)]), "a parameter is not a local");
}

#[test]
fn spans_lie_in_the_source() {
    let span = Span { start: 2, end: 5 };
    refuses_unit(unit([Function { span, ..function(vec![]) }]), "outside the source");
    refuses(vec![Statement::Throw { value: UNDEFINED, span }], "outside the source");
    let instruction = Instruction { target: None, op: Op::Callee, site: SiteId(0), span };
    refuses(vec![Statement::Do(instruction)], "outside the source");
}

#[test]
fn jumps_go_to_labels_around_them() {
    let block = |label, body| Statement::Block { label, body };
    refuses(vec![block(L, vec![]), block(L, vec![])], "L0 is repeated");
    refuses(vec![block(Label(2), vec![])], "out of range");
    refuses(vec![block(L, vec![]), Statement::Break(L)], "break is outside L0");
    refuses(vec![block(L, vec![Statement::Continue(L)])], "continue is outside a loop");
    accepts(vec![Statement::Loop { label: L, body: vec![Statement::Continue(L)] }]);
}

#[test]
fn a_switch_has_distinct_cases() {
    let switch = |arms: &[&[i32]]| {
        let arms = arms.iter().map(|cases| SwitchArm { cases: cases.to_vec(), body: vec![] }).collect();
        vec![Statement::Switch { value: 1.into(), arms, default: vec![] }]
    };
    refuses(switch(&[&[1], &[2, 1]]), "a case is repeated");
    refuses(switch(&[&[1], &[]]), "an arm has no case");
}

#[test]
fn names_are_not_indices() {
    refuses(vec![run(A, Op::Get { object: B.into(), name: "7".into() })], "is an index");
    let set = Op::Set { object: B.into(), name: "7".into(), value: UNDEFINED, strict: true };
    refuses(vec![run(None, set)], "is an index");
    for names in [["x", "x"], ["x", "0"]] {
        let object = Op::Object(names.map(|name| (name.into(), UNDEFINED)).into());
        refuses(vec![run(A, object)], "repeat or include an index");
    }
}

#[test]
fn an_operation_has_all_its_operands() {
    refuses(vec![run(A, Op::Runtime(RuntimeOp::ToObject, vec![]))], "ToObject has 0 operands");
}

#[test]
fn a_version_has_whole_guards() {
    let problem = |op, operands, otherwise| {
        let version = function(vec![run(None, Op::Fast { op, operands, otherwise })]);
        verify_version(&unit([function(vec![])]), FunctionId(0), &version).unwrap_err().error.problem
    };
    assert_eq!(problem(Fast::Call(&INT, vec![]), vec![UNDEFINED], Some(L)), "a guard is outside L0");
    assert!(problem(Fast::Call(&INT, vec![]), vec![], None).ends_with("0 operands, not 1"));
    assert_eq!(problem(Fast::Call(&INT, vec![]), vec![UNDEFINED], None), "`int` has nowhere to fail");
    assert_eq!(problem(Fast::Call(&IS_DUE, vec![]), vec![], None), "`is_due` needs a site");
    let instance = Fast::Instance { names: vec!["x".into()], layout: None, is_cold: false };
    assert!(problem(instance, vec![UNDEFINED], None).ends_with("not 2"));
}

#[test]
fn a_slot_lies_in_its_scope() {
    refuses(vec![run(A, Op::NewScope { parent: UNDEFINED, size: 1, empty: 2 })], "a scope is too small");
    refuses(vec![scope(A, 2), load(B, A, 2)], "slot 2 is outside a scope of 2");
    refuses(vec![scope(A, 2), store(A, 2, 1)], "slot 2 is outside a scope of 2");
    accepts(vec![scope(A, 2), run(A, Op::CloneScope(A.into())), store(A, 1, 1), load(B, A, 1)]);
}

#[test]
fn only_a_scope_has_slots() {
    for op in
        [Op::LoadSlot { scope: UNDEFINED, slot: 0 }, Op::ParentScope(UNDEFINED), Op::CloneScope(UNDEFINED)]
    {
        refuses(vec![run(A, op)], "a constant may not be a scope");
    }
    refuses(vec![run(A, Op::Callee), store(A, 0, 1)], "%0 may not be a scope");
    refuses(vec![either(vec![scope(A, 1)], vec![scope(A, 2)]), load(B, A, 1)], "%0 may not be a scope");
    refuses(vec![scope(A, 1), run(B, Op::ParentScope(A.into())), load(C, B, 0)], "%1 may not be a scope");
}

#[test]
fn a_cell_is_in_its_slot_before_it_is_used() {
    refuses(vec![scope(A, 1), load(B, A, 0), store(B, 0, 2)], "%1 may not be a scope");
    accepts(vec![scope(A, 1), scope(C, 1), store(A, 0, C), load(B, A, 0), store(B, 0, 2)]);
}

#[test]
fn a_closure_gets_the_scope_that_it_reads() {
    let pair = |outer| unit([function(outer), function(vec![run(A, Op::CapturedScope), load(B, A, 1)])]);
    refuses_unit(pair(vec![closure(B, 1, UNDEFINED)]), "%0 may not be a scope");
    refuses_unit(pair(vec![scope(A, 1), closure(B, 1, A)]), "slot 1 is outside a scope of 1");
    assert_eq!(verify(&pair(vec![scope(A, 2), closure(B, 1, A)])), Ok(()));
}

#[test]
fn a_closure_that_only_names_its_code_goes_nowhere_else() {
    static LIST: DialectOp = DialectOp {
        module: "",
        function: "",
        operands: &["code"],
        result: ValueKind::Any,
        role: Role::Opaque,
    };
    let pair = |last| {
        let list = run(None, Op::Runtime(RuntimeOp::Dialect(&LIST), vec![A.into()]));
        let inner = vec![run(A, Op::CapturedScope), load(B, A, 0)];
        unit([function(vec![closure(A, 1, UNDEFINED), list, Statement::Return(last)]), function(inner)])
    };
    assert_eq!(verify(&pair(UNDEFINED)), Ok(()));
    refuses_unit(pair(A.into()), "no script may see");
}

#[test]
fn no_script_sees_a_scope() {
    let leaks = [
        Statement::Return(A.into()),
        run(B, Op::Array(vec![A.into()])),
        run(B, Op::Runtime(RuntimeOp::ToObject, vec![A.into()])),
    ];
    leaks.into_iter().for_each(|leak| refuses(vec![scope(A, 1), leak], "no script may see"));
}

#[test]
fn a_scope_is_made_on_every_path_to_its_use() {
    let problem = "the scope in %0 may be read before it is made";
    let skipped = vec![either(vec![Statement::Break(L)], vec![]), scope(A, 1)];
    refuses(vec![load(B, A, 0), scope(A, 1)], problem);
    refuses(vec![either(vec![scope(A, 1)], vec![]), load(B, A, 0)], problem);
    refuses(vec![Statement::Block { label: L, body: skipped }, load(B, A, 0)], problem);
    refuses(
        vec![Statement::Try { body: vec![scope(A, 1)], exception: C, handler: vec![load(B, A, 0)] }],
        problem,
    );
    accepts(vec![either(vec![scope(A, 1)], vec![Statement::Return(UNDEFINED)]), load(B, A, 0)]);
}

#[test]
fn a_coroutine_has_a_frame() {
    let start = || run(B, Op::Runtime(RuntimeOp::StartAsync, vec![A.into(), C.into()]));
    refuses(vec![start()], "%0 may not be a scope");
    refuses(vec![scope(A, 0), start()], "slot 0 is outside a scope of 0");
}

#[test]
fn a_module_shares_only_cells() {
    let number = |value: u32| Data::Constant(Constant::Number(value.into()));
    let module = |imports: Vec<Data>, exports: Vec<Data>| {
        let tables = [vec![], imports, exports].map(Data::Array).into();
        let operands = vec![A.into(), UNDEFINED, "a.js".into(), B.into(), A.into(), false.into()];
        let declare = run(None, Op::Runtime(RuntimeOp::DeclareModule, operands));
        vec![scope(A, 1), run(B, Op::Data(Data::Array(tables))), declare]
    };
    let row = |first, second| vec![Data::Array(vec![number(first), number(second)])];
    refuses(module(vec![number(0)], vec![]), "a module's interface is malformed");
    refuses(module(row(1, 0), vec![]), "slot 1 is outside a scope of 1");
    refuses(module(vec![], row(0, 0)), "the shared slot 0 of a module may not hold a cell");
    accepts([module(row(0, 0), vec![]), vec![load(C, A, 0), load(Local(3), C, 0)]].concat());
}
