//! `Intl.Segmenter`.

use std::rc::Rc;

use icu_segmenter::{GraphemeClusterSegmenter, SentenceSegmenter, WordSegmenter};
use jsmelt_builtins::iterator::{ITERATOR_PROTOTYPE, iterator_result};
use jsmelt_builtins::support::*;

use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::options::{Options, Record};
use crate::parts::linked;
use crate::service::{self, Service};

choices! {
    Granularity { Grapheme = "grapheme", Word = "word", Sentence = "sentence" }
}

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Segmenter",
    0,
    service::construct::<Segmenter>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<Segmenter>),
    method("segment", 1, segment),
    tag(Segmenter::NAME),
]);

static SEGMENTS: Intrinsic =
    namespace(&[method("containing", 1, containing), symbol_method(WellKnown::Iterator, 0, iterate)]);

static ITERATOR: Intrinsic =
    heir!(&ITERATOR_PROTOTYPE, &[method("next", 0, next), tag("Segmenter String Iterator")]);

#[derive(Clone, Copy)]
pub struct Boundary {
    position: u32,
    /// Of the segment that ends here, if the segments are words.
    is_word_like: Option<bool>,
}

/// The first boundary is at 0.
pub type FindWords = fn(Units) -> Vec<Boundary>;

macro_rules! boundaries {
    ($rules:expr, $units:expr, $each:expr $(, $adapter:ident)?) => {
        match $units {
            Units::Latin1(units) => $rules.segment_latin1(units)$(.$adapter())?.map($each).collect(),
            Units::Utf16(units) => $rules.segment_utf16(units)$(.$adapter())?.map($each).collect(),
        }
    };
}

fn plain(position: usize) -> Boundary {
    Boundary { position: position as u32, is_word_like: None }
}

pub fn find_words(units: Units) -> Vec<Boundary> {
    let rules = WordSegmenter::new_dictionary(Default::default());
    boundaries!(
        rules,
        units,
        |(position, kind)| Boundary { is_word_like: Some(kind.is_word_like()), ..plain(position) },
        iter_with_word_type
    )
}

struct Segmenter {
    locale: Resolved,
    granularity: Granularity,
    find: FindWords,
}

impl Service for Segmenter {
    const NAME: &'static str = "Intl.Segmenter";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::of(cx, options)?;
        options.check_matcher(cx)?;
        let granularity = options.choice_or_default(cx, "granularity")?;
        let find: FindWords = match granularity {
            Granularity::Grapheme => |units| boundaries!(GraphemeClusterSegmenter::new(), units, plain),
            Granularity::Word => linked(cx, |it| it.words)?,
            Granularity::Sentence => {
                |units| boundaries!(SentenceSegmenter::new(Default::default()), units, plain)
            }
        };
        Ok(Segmenter { locale: requested.resolve(), granularity, find })
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.locale.tag());
        record.choice("granularity", self.granularity);
    }
}

#[derive(Clone)]
struct Segments {
    input: JsString,
    boundaries: Rc<[Boundary]>,
}

trace_fields!(Segments: input);

impl Payload for Segments {
    fn external_bytes(&self) -> usize {
        size_of_val(&*self.boundaries)
    }
}

impl Segments {
    /// CreateSegmentDataObject, for the segment that starts at a boundary.
    fn get(&self, cx: &mut Realm, index: usize) -> Option<Value> {
        let &[start, end] = self.boundaries.get(index..index + 2)? else { return None };
        let segment = self.input.substring(cx, start.position as usize..end.position as usize);
        let fields =
            [("segment", segment.into()), ("index", start.position.into()), ("input", self.input.into())];
        let record = record_of(cx, fields);
        end.is_word_like.inspect(|&it| add_field(cx, record, "isWordLike", it.into()));
        Some(record.into())
    }
}

struct Cursor {
    segments: Segments,
    index: usize,
}

trace_fields!(Cursor: segments);
impl Payload for Cursor {}

fn segment(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let segmenter = service::this_service::<Segmenter>(cx, this)?;
    let input = args.get(0).to_string(cx)?;
    check_text(cx, input.len() * size_of::<Boundary>())?;
    let boundaries = (segmenter.find)(input.units(cx)).into();
    Ok(instantiate(cx, &SEGMENTS, Segments { input, boundaries }).into())
}

fn containing(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let segments = receiver::<Segments>(cx, this, "Segments")?.read(cx).clone();
    let position = args.get(0).to_integer(cx)?;
    let index = segments.boundaries.partition_point(|it| f64::from(it.position) <= position).checked_sub(1);
    Ok(index.and_then(|index| segments.get(cx, index)).unwrap_or_default())
}

fn iterate(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let segments = receiver::<Segments>(cx, this, "Segments")?.read(cx).clone();
    Ok(instantiate(cx, &ITERATOR, Cursor { segments, index: 0 }).into())
}

fn next(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let cursor = receiver::<Cursor>(cx, this, "Segmenter String Iterator")?;
    let (segments, index) = (cursor.read(cx).segments.clone(), cursor.read(cx).index);
    let found = segments.get(cx, index);
    cursor.write(cx).index += usize::from(found.is_some());
    Ok(iterator_result(cx, found.unwrap_or_default(), found.is_none()))
}
