//! Language tags: reading them, choosing among them, and `Intl.Locale`.

mod class;
mod information;
mod negotiation;
mod tags;

pub use class::CONSTRUCTOR;
pub use negotiation::{Requested, Resolved, default_locale, supported_locales_of};
pub use tags::{get_canonical_locales, locale_list};
