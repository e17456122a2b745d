//! Predicts the layouts of objects and the callees of calls.
//!
//! A points-to analysis follows objects, closures and scopes through the whole program. It ignores order and
//! loses track of much, which costs only speed: emitted code checks each prediction before it relies on it.

mod analysis;
mod builtins;
mod calls;
mod classes;
mod graph;
mod layouts;
mod modules;
mod operations;
mod predict;
mod prediction;
mod properties;
mod standard_names;
mod summary;

use jsmelt_ir::{FunctionRef, Unit};
pub use layouts::{FieldName, Layout, LayoutId, Layouts};
pub use prediction::{
    Callees, Doubt, Field, FunctionPredictions, InstanceLayout, Prediction, Predictions, Route,
};

/// `runs_once` tells the functions whose literals are too few to deserve a layout.
pub fn predict(units: &[Unit], runs_once: &dyn Fn(FunctionRef) -> bool) -> Predictions {
    let summaries = summary::of_units(units);
    let mut analysis = analysis::Analysis::new(units, &summaries);
    analysis.run();
    let classes = classes::Classes::find(&analysis, runs_once);
    Predictions { functions: predict::all(&analysis, &classes), layouts: classes.layouts }
}
