//! Reads ICU4X's compiled data.

use icu_provider::marker::ErasedMarker;
use icu_provider::prelude::*;

/// The data of one of several markers that have the same form.
pub type Shared<T> = DataPayload<ErasedMarker<T>>;

pub fn respond<M: DataMarker>(
    provider: impl DataProvider<M>,
    locale: &DataLocale,
    attributes: &str,
) -> Option<DataResponse<M>> {
    let attributes = DataMarkerAttributes::try_from_str(attributes).ok()?;
    let mut metadata = DataRequestMetadata::default();
    metadata.silent = true;
    let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(attributes, locale);
    provider.load(DataRequest { id, metadata }).ok()
}

/// That of the locale, or of the nearest ancestor that has any.
pub fn load<M: DataMarker>(
    provider: impl DataProvider<M>,
    locale: &DataLocale,
    attributes: &str,
) -> Option<DataPayload<M>> {
    respond(provider, locale, attributes).map(|response| response.payload)
}

/// The same, with the locale's usual data where it has none for the attributes.
pub fn load_or_usual<M: DataMarker, P: DataProvider<M>>(
    provider: fn() -> P,
    locale: &DataLocale,
    attributes: &str,
) -> DataPayload<M> {
    let special = Some(attributes).filter(|it| !it.is_empty()).and_then(|it| load(provider(), locale, it));
    special.or_else(|| load(provider(), locale, "")).expect("the root locale has it")
}
