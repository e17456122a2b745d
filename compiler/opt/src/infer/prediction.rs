//! What inference tells the later stages.

use std::rc::Rc;

use jsmelt_abi::Intrinsic;
use jsmelt_ir::{FunctionRef, SiteId, Text};

use super::layouts::{LayoutId, Layouts};

const MOST_DIRECT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// It has the site's name.
    pub layout: LayoutId,
    pub slot: u32,
    /// A store that probably adds the property.
    pub is_new: bool,
    /// Every object that is seen to get here has the layout.
    pub is_sure: bool,
    /// Each is also given the field whenever it is made.
    pub is_initialized: bool,
}

/// How a call reaches its callee.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Direct,
    /// As the receiver of `Function.prototype.call`.
    ThroughCall,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Callees {
    /// The likeliest first.
    pub functions: Vec<FunctionRef>,
    pub route: Route,
    /// There is reason to expect other callees too.
    pub is_open: bool,
    /// For `new`: the layout of what it makes, and the functions that this inherits.
    pub layout: Option<LayoutId>,
    pub methods: Rc<[FunctionRef]>,
}

/// Why a site has no prediction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    UnknownReceiver,
    ReceiverWithoutLayout,
    LayoutsDiffer,
    UnknownCallee,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Prediction {
    /// There is nothing to predict.
    #[default]
    None,
    Doubt(Doubt),
    Field(Field),
    /// A read of a property that is set once, on the only object that gets here.
    Constant,
    /// A read of an inherited method. The *selector* numbers its name, for the tables that shapes keep.
    Method {
        selector: u32,
        /// The method, if the receivers are all of one class.
        sole: Option<FunctionRef>,
    },
    /// An access that calls an inherited getter or setter.
    Accessor {
        selector: u32,
        callees: Callees,
    },
    Call(Callees),
    /// A step of an iterator whose `next` is one of these functions.
    Steps(Vec<FunctionRef>),
    /// A call of a built-in.
    Intrinsic(&'static Intrinsic),
    /// Arithmetic whose result probably has a fraction.
    Double,
}

/// The layout that a function gives the objects that it constructs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum InstanceLayout {
    #[default]
    None,
    Own(LayoutId),
    /// Several classes share this constructor, which leaves the work to their method of this name.
    OfMethod(Text),
}

#[derive(Clone, Debug, Default)]
pub struct FunctionPredictions {
    /// By site. It may be short.
    pub sites: Vec<Prediction>,
    pub layout: InstanceLayout,
}

#[derive(Default)]
pub struct Predictions {
    pub layouts: Layouts,
    /// By unit, then by function. They may be short.
    pub functions: Vec<Vec<FunctionPredictions>>,
}

impl Callees {
    pub fn new(functions: Vec<FunctionRef>, route: Route) -> Callees {
        Callees { functions, route, is_open: false, layout: None, methods: Rc::default() }
    }

    /// Those that are worth a test each. Past a few, an indirect call is as quick and far smaller.
    pub fn direct(&self) -> &[FunctionRef] {
        if self.functions.len() <= MOST_DIRECT { &self.functions } else { &[] }
    }
}

impl FunctionPredictions {
    pub fn at(&self, site: SiteId) -> &Prediction {
        self.sites.get(site.0 as usize).unwrap_or(&Prediction::None)
    }
}

impl Predictions {
    pub fn of(&self, function: FunctionRef) -> Option<&FunctionPredictions> {
        self.functions.get(function.unit)?.get(function.id.0 as usize)
    }
}
