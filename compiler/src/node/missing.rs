//! The globals and members that Node has and jsmelt lacks, so that a build can say so.

/// Every JavaScript host is expected to have these.
const STANDARD_GLOBALS: [&str; 1] = ["WebAssembly"];

const GLOBALS: &str = "BroadcastChannel CloseEvent CompressionStream Crypto CryptoKey DecompressionStream ErrorEvent \
    FormData Headers MessageChannel MessageEvent MessagePort Navigator Performance \
    QuotaExceededError Request Response Storage SubtleCrypto URLPattern \
    WebSocket fetch localStorage navigator sessionStorage";

/// A module or a global, or a member of one, with the names that it lacks.
const MEMBERS: &[(&str, &str)] = &[
    ("assert", "Assert partialDeepStrictEqual"),
    ("async_hooks", "asyncWrapProviders createHook executionAsyncResource"),
    ("console", "context createTask"),
    (
        "crypto",
        "Certificate Cipheriv Decipheriv DiffieHellman DiffieHellmanGroup ECDH Hash Hmac KeyObject Sign \
         Verify X509Certificate argon2 argon2Sync checkPrime checkPrimeSync constants createCipheriv \
         createDecipheriv createDiffieHellman createDiffieHellmanGroup createECDH createMac \
         createPrivateKey createPublicKey createSecretKey createSign createVerify decapsulate \
         diffieHellman encapsulate generateKey generateKeyPair generateKeyPairSync generateKeySync \
         generatePrime generatePrimeSync getCipherInfo getCiphers getCurves getDiffieHellman getFips \
         getMacs hkdf hkdfSync parsePKCS12 pbkdf2 pbkdf2Sync privateDecrypt privateEncrypt prng \
         pseudoRandomBytes publicDecrypt publicEncrypt randomUUIDv7 rng scrypt scryptSync secureHeapUsed \
         setEngine setFips sign subtle timingSafeEqual verify",
    ),
    ("diagnostics_channel", "BoundedChannel boundedChannel"),
    ("events", "EventEmitterAsyncResource init"),
    ("fs", "Utf8Stream openAsBlobSync"),
    ("fs.promises", "lchmod"),
    (
        "module",
        "SourceMap constants enableCompileCache findPackageJSON findSourceMap flushCompileCache \
         getCompileCacheDir register registerHooks runMain stripTypeScriptTypes syncBuiltinESMExports",
    ),
    ("perf_hooks", "Performance constants createSlidingWindowHistogram importHistogram"),
    ("performance", "onresourcetimingbufferfull toJSON"),
    (
        "process",
        "addUncaughtExceptionCaptureCallback allowedNodeEnvironmentFlags binding dlopen finalization \
         getBuiltinModule mainModule moduleLoadList report",
    ),
    ("url", "URLPattern fileURLToPathBuffer"),
    (
        "util",
        "MIMEParams MIMEType debounce diff markPromiseAsHandled setTraceSigInt throttle \
         transferableAbortController transferableAbortSignal",
    ),
];

const NETWORK: &[&str] = &["dgram", "dns", "http", "http2", "https", "net", "tls", "fetch", "WebSocket"];

/// Each is a global, or a member with the path to it.
pub fn missing_names() -> impl Iterator<Item = String> {
    let members =
        MEMBERS.iter().flat_map(|(owner, names)| names.split(' ').map(move |name| format!("{owner}.{name}")));
    STANDARD_GLOBALS.into_iter().chain(GLOBALS.split(' ')).map(String::from).chain(members)
}

pub fn is_missing_standard_global(name: &str) -> bool {
    STANDARD_GLOBALS.contains(&name)
}

fn describe(name: &str, shown: &str) -> String {
    match name.split('/').next().unwrap_or(name) {
        name if NETWORK.contains(&name) => format!("jsmelt has no network ({shown})"),
        _ => format!("jsmelt does not have {shown}"),
    }
}

pub fn describe_missing_module(specifier: &str) -> String {
    let name = specifier.trim_start_matches("node:");
    describe(name, &format!("Node's module '{name}'"))
}

/// Says what is lacking, if a name such as `fetch` or `node:os.networkInterfaces` is.
pub fn describe_missing(name: &str) -> Option<String> {
    let path = name.trim_start_matches("node:");
    let lists = |names: &str, wanted: &str| names.split(' ').any(|name| name == wanted);
    let is_missing = match path.rsplit_once('.') {
        Some((owner, member)) => {
            MEMBERS.iter().any(|&(listed, names)| listed == owner && lists(names, member))
        }
        None => is_missing_standard_global(name) || lists(GLOBALS, name),
    };
    is_missing.then(|| describe(path, path))
}
