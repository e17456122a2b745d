// Generators and async functions resume inside every kind of statement, and in the right order.
const log = console.log;

function* nested(limit) {
    for (let i = 0; i < limit; i++) {
        switch (i % 3) {
            case 0: if (yield "zero") yield "then"; else yield "else"; break;
            case 1: try { yield "try"; throw "thrown" } catch (error) { yield error } finally { yield "finally" } break;
            default: yield [i, yield "inner", (() => i)()];
        }
    }
    return yield* ["a", "b"];
}
const steps = [];
for (let it = nested(4), step, n = 0; !(step = it.next(n++ % 2)).done;) steps.push(step.value);
log(JSON.stringify(steps));

function* guarded() { try { yield 1 } finally { yield "cleanup" } }
const stopped = guarded();
log(stopped.next(), stopped.return(7), stopped.next(), stopped.next());
try { (function* ({ a }) {})() } catch (error) { log("parameters bind at the call:", error.name) }

async function* ticks(name) {
    try { yield name + await 1; yield* [Promise.resolve(name + 2)]; yield name + 3 } finally { await null; log("closed", name) }
}
async function consume(name) {
    for await (const tick of ticks(name)) { log(tick); if (tick.endsWith(2)) break }
    await using resource = { async [Symbol.asyncDispose]() { log("disposed", name) } };
    return name;
}
Promise.all([consume("x"), consume("y")]).then(log);
Promise.resolve().then(() => log("job 1")).then(() => log("job 2")).finally(() => log("job 3"));
(async (a = missing) => {})().catch(error => log("rejected:", error.name));
Promise.any([Promise.reject(1), Promise.reject(2)]).catch(error => log(error.errors));
Array.fromAsync(ticks("z"), async tick => tick.toUpperCase()).then(log);
log("end of script");
