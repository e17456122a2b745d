//! Hashes in progress.

use jsmelt_builtins::binary::{bytes_of, new_bytes};
use jsmelt_builtins::support::*;
use sha2::Digest;

pub static HASHES: Intrinsic = namespace(&[
    method("start", 1, start),
    method("copy", 1, copy),
    method("update", 2, update),
    method("finish", 1, finish),
    method("randomize", 1, |cx, _, args| {
        let filled = getrandom::fill(bytes_of(cx, args.get(0))?);
        filled.map(|()| args.get(0)).map_err(|error| cx.throw_new(ErrorKind::Error, &error))
    }),
]);

trait Algorithm: Send {
    fn add(&mut self, data: &[u8]);
    fn digest(&self) -> Vec<u8>;
    fn duplicate(&self) -> Box<dyn Algorithm>;
}

impl<T: Digest + Clone + Send + 'static> Algorithm for T {
    fn add(&mut self, data: &[u8]) {
        self.update(data);
    }

    fn digest(&self) -> Vec<u8> {
        self.clone().finalize().to_vec()
    }

    fn duplicate(&self) -> Box<dyn Algorithm> {
        Box::new(self.clone())
    }
}

struct Hash(Box<dyn Algorithm>);
trace_fields!(Hash);
impl Payload for Hash {}

fn hash_argument(cx: &mut Realm, args: Args) -> Result<Instance<Hash>> {
    args.get(0).as_object().and_then(Object::downcast).ok_or_else(|| cx.type_error("Not a hash"))
}

fn start(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let algorithm: Box<dyn Algorithm> = match args.get(0).to_rust_string(cx)?.as_str() {
        "md5" => Box::new(md5::Md5::new()),
        "sha1" => Box::new(sha1::Sha1::new()),
        "sha224" => Box::new(sha2::Sha224::new()),
        "sha256" => Box::new(sha2::Sha256::new()),
        "sha384" => Box::new(sha2::Sha384::new()),
        "sha512" => Box::new(sha2::Sha512::new()),
        "sha512-224" => Box::new(sha2::Sha512_224::new()),
        "sha512-256" => Box::new(sha2::Sha512_256::new()),
        _ => return Err(cx.type_error("Digest method not supported")),
    };
    Ok(cx.new_instance(None, Hash(algorithm)).object().into())
}

fn copy(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let algorithm = hash_argument(cx, args)?.read(cx).0.duplicate();
    Ok(cx.new_instance(None, Hash(algorithm)).object().into())
}

fn update(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let hash = hash_argument(cx, args)?;
    // The realm lends one thing at a time, and the state is smaller than the data.
    let mut algorithm = hash.read(cx).0.duplicate();
    algorithm.add(bytes_of(cx, args.get(1))?);
    hash.write(cx).0 = algorithm;
    Ok(Value::UNDEFINED)
}

fn finish(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let digest = hash_argument(cx, args)?.read(cx).0.digest();
    Ok(new_bytes(cx, digest))
}
