//! The IR as text, for `jsmelt emit --ir` and snapshots.

use std::fmt::{self, Display, Formatter};

use crate::{Constant, Constructor, Data, Fast, Function, Local, Op, Operand, RuntimeOp, Statement, Unit};

impl Display for Unit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, function) in self.functions.iter().enumerate() {
            let printer = Printer { function };
            let separator = if index == 0 { "" } else { "\n" };
            let parameters = join(&function.parameters, |&local| printer.local(local));
            write!(f, "{separator}function f{index} {:?}({parameters})", function.name)?;
            if index == self.entry.0 as usize {
                f.write_str(" entry")?;
            }
            if function.strict {
                f.write_str(" strict")?;
            }
            if function.constructor != Constructor::None {
                write!(f, " new={:?}", function.constructor)?;
            }
            writeln!(f, " {{")?;
            printer.block(f, &function.body, 1)?;
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Undefined => f.write_str("undefined"),
            Constant::Null => f.write_str("null"),
            Constant::Empty => f.write_str("empty"),
            Constant::Bool(value) => write!(f, "{value}"),
            Constant::Number(value) => write!(f, "{value}"),
            Constant::String(text) => write!(f, "{text:?}"),
        }
    }
}

impl Display for Data {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Data::Constant(constant) => constant.fmt(f),
            Data::Array(elements) => write!(f, "[{}]", join(elements, Data::to_string)),
            Data::Object(properties) => {
                write!(f, "{{{}}}", join(properties, |(name, value)| format!("{name:?}: {value}")))
            }
        }
    }
}

impl Display for Fast {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Fast::Call(primitive, names) => {
                write!(f, "fast::{}", primitive.name)?;
                names.iter().try_for_each(|name| write!(f, " {name:?}"))
            }
            Fast::OnLayout(primitive, layout) => write!(f, "fast::{} layout={}", primitive.name, layout.0),
            Fast::OnField { primitive, slot, name, .. } => {
                write!(f, "fast::{} slot={slot}", primitive.name)?;
                name.iter().try_for_each(|name| write!(f, " {name:?}"))
            }
            Fast::IsClosureOf(function) => write!(f, "IsClosureOf u{}.f{}", function.unit, function.id.0),
            Fast::FindMethod { name, .. } => write!(f, "FindMethod {name:?}"),
            Fast::ExpectMethod { name, .. } => write!(f, "ExpectMethod {name:?}"),
            Fast::Instance { names, .. } => write!(f, "Instance {names:?}"),
            other => write!(f, "{other:?}"),
        }
    }
}

impl Op {
    /// What it does, without its operands.
    pub fn head(&self) -> String {
        let flag = |set: &bool, name: &str| if *set { format!(" {name}") } else { String::new() };
        match self {
            Op::Copy(_) => "Copy".into(),
            Op::Data(data) => format!("Data {data}"),
            Op::Object(properties) => format!("Object {}", join(properties, |(name, _)| format!("{name:?}"))),
            Op::Unary(operator, _) => format!("{operator:?}"),
            Op::Binary(operator, ..) => format!("{operator:?}"),
            Op::Runtime(RuntimeOp::Dialect(op), _) => format!("{}::{}", op.module, op.function),
            Op::Runtime(operation, _) => format!("{operation:?}"),
            Op::This { coerce } => format!("This{}", flag(coerce, "coerced")),
            Op::NewTarget => "NewTarget".into(),
            Op::Callee => "Callee".into(),
            Op::RestArguments(first) => format!("RestArguments {first}"),
            Op::Arguments { strict } => format!("Arguments{}", flag(strict, "strict")),
            Op::CapturedScope => "CapturedScope".into(),
            Op::NewScope { size, empty, .. } => format!("NewScope size={size} empty={empty}"),
            Op::CloneScope(_) => "CloneScope".into(),
            Op::ParentScope(_) => "ParentScope".into(),
            Op::LoadSlot { slot, .. } => format!("LoadSlot {slot}"),
            Op::StoreSlot { slot, .. } => format!("StoreSlot {slot}"),
            Op::CheckInitialized { name, .. } => format!("CheckInitialized {name:?}"),
            Op::Closure { function, .. } => format!("Closure f{}", function.0),
            Op::LoadGlobal { name, for_typeof } => {
                format!("LoadGlobal {name:?}{}", flag(for_typeof, "typeof"))
            }
            Op::StoreGlobal { name, strict, .. } => format!("StoreGlobal {name:?}{}", flag(strict, "strict")),
            Op::Get { name, .. } => format!("Get {name:?}"),
            Op::Set { name, strict, .. } => format!("Set {name:?}{}", flag(strict, "strict")),
            Op::GetKeyed { .. } => "GetKeyed".into(),
            Op::SetKeyed { strict, .. } => format!("SetKeyed{}", flag(strict, "strict")),
            Op::Call { .. } => "Call".into(),
            Op::New { .. } => "New".into(),
            Op::Array(_) => "Array".into(),
            Op::Fast { op, otherwise, .. } => {
                otherwise.map_or(op.to_string(), |label| format!("{op} else L{}", label.0))
            }
        }
    }
}

fn join<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer { function: self };
        let head =
            format!("function {}({})", self.name, join(&self.parameters, |&local| printer.local(local)));
        printer.section(f, &head, &self.body, 0)
    }
}

struct Printer<'a> {
    function: &'a Function,
}

impl Printer<'_> {
    fn block(&self, f: &mut Formatter<'_>, block: &[Statement], depth: usize) -> fmt::Result {
        block.iter().try_for_each(|statement| self.statement(f, statement, depth))
    }

    /// Writes `head { … }`.
    fn section(&self, f: &mut Formatter<'_>, head: &str, block: &[Statement], depth: usize) -> fmt::Result {
        let indent = "  ".repeat(depth);
        writeln!(f, "{indent}{head} {{")?;
        self.block(f, block, depth + 1)?;
        writeln!(f, "{indent}}}")
    }

    fn statement(&self, f: &mut Formatter<'_>, statement: &Statement, depth: usize) -> fmt::Result {
        let indent = "  ".repeat(depth);
        match statement {
            Statement::Do(instruction) => {
                let target = instruction.target.map(|local| self.local(local) + " = ").unwrap_or_default();
                writeln!(f, "{indent}{target}{}", self.op(&instruction.op))
            }
            Statement::Block { label, body } => self.section(f, &format!("L{}:", label.0), body, depth),
            Statement::Loop { label, body } => self.section(f, &format!("L{}: loop", label.0), body, depth),
            Statement::If { condition, then, otherwise } => {
                let condition = self.operand(condition);
                if then.is_empty() {
                    return self.section(f, &format!("unless {condition}"), otherwise, depth);
                }
                self.section(f, &format!("if {condition}"), then, depth)?;
                if otherwise.is_empty() { Ok(()) } else { self.section(f, "else", otherwise, depth) }
            }
            Statement::Switch { value, arms, default } => {
                writeln!(f, "{indent}switch {} {{", self.operand(value))?;
                for arm in arms {
                    let head = format!("case {}", join(&arm.cases, i32::to_string));
                    self.section(f, &head, &arm.body, depth + 1)?;
                }
                if !default.is_empty() {
                    self.section(f, "default", default, depth + 1)?;
                }
                writeln!(f, "{indent}}}")
            }
            Statement::Try { body, exception, handler } => {
                self.section(f, "try", body, depth)?;
                self.section(f, &format!("catch {}", self.local(*exception)), handler, depth)
            }
            Statement::Break(label) => writeln!(f, "{indent}break L{}", label.0),
            Statement::Continue(label) => writeln!(f, "{indent}continue L{}", label.0),
            Statement::Return(value) => writeln!(f, "{indent}return {}", self.operand(value)),
            Statement::Throw { value, .. } => writeln!(f, "{indent}throw {}", self.operand(value)),
        }
    }

    fn op(&self, op: &Op) -> String {
        let head = match op {
            Op::Copy(value) => return self.operand(value),
            Op::Object(properties) => {
                let property = |(name, value): &(_, _)| format!("{name:?}: {}", self.operand(value));
                return format!("Object {{{}}}", join(properties, property));
            }
            other => other.head(),
        };
        let operands = op.operands();
        if operands.is_empty() { head } else { format!("{head} ({})", join(operands, |it| self.operand(it))) }
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Local(local) => self.local(*local),
            Operand::Constant(constant) => constant.to_string(),
        }
    }

    fn local(&self, local: Local) -> String {
        let name = self.function.locals.get(local.index()).and_then(|info| info.name.as_deref());
        format!("{}%{}", name.unwrap_or_default(), local.0)
    }
}
