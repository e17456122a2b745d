//! `Intl` and the locale methods of the other built-ins (ECMA-402), on ICU4X and its copy of CLDR's data.
//!
//! The data is far larger than the code, so each service and each large table is a part of its own.

#![forbid(unsafe_code)]

#[macro_use]
mod options;
mod case;
mod collator;
mod data;
mod date_time;
mod display_names;
mod duration;
mod list;
mod locale;
mod number;
mod output;
pub mod parts;
mod plural_rules;
mod relative_time;
mod segmenter;
mod service;
mod supported;
