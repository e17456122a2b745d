const diagnostics = require("node:diagnostics_channel");

const target = new EventTarget(), controller = new AbortController();
target.addEventListener("ping", event => console.log("once", event.detail), { once: true });
target.addEventListener("ping", { handleEvent: event => event.preventDefault() }, { signal: controller.signal });
const ping = () => console.log(target.dispatchEvent(new CustomEvent("ping", { detail: 7, cancelable: true })));
const either = AbortSignal.any([controller.signal, new AbortController().signal]);
ping();
ping();
controller.abort();
ping();
console.log(either.aborted, either.reason.name, either.reason.code, either.reason instanceof DOMException, AbortSignal.abort("why").reason);

const tracing = diagnostics.tracingChannel("work"), log = stage => context => console.log(stage, context);
console.log(tracing.hasSubscribers);
tracing.subscribe({ start: log("start"), end: log("end"), asyncEnd: log("settled") });
console.log(diagnostics.hasSubscribers("tracing:work:start"), tracing.traceSync(n => n + 1, {}, null, 1));
tracing.tracePromise(async () => "late", { id: 1 });

const timeout = AbortSignal.timeout(1);
timeout.onabort = () => console.log(timeout.reason.name);
setTimeout(() => console.log("end"), 30);
