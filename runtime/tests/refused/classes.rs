#[jsmelt::class]
struct Generic<T>(T);

#[jsmelt::class]
struct Field {
    #[js(readonly)]
    value: u8,
}

#[jsmelt::class]
struct Twice;

#[jsmelt::class]
impl Twice {
    fn a_b(&self) {}

    #[js(name = "aB")]
    fn other(&self) {}
}

#[jsmelt::class]
struct Getter;

#[jsmelt::class]
impl Getter {
    #[js(get)]
    fn value(&self, _index: u8) {}
}

#[jsmelt::class]
struct Waiting;

#[jsmelt::class]
impl Waiting {
    async fn run(&self, _cx: &mut jsmelt::Context) {}
}

struct Unprefixed;

#[jsmelt::host_module("db")]
impl Unprefixed {}

#[derive(jsmelt::TypeScript)]
struct Page<T>(T);

fn main() {
    jsmelt::function!(|_list: &mut Vec<u8>| ());
}
