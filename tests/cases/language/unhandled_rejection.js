// A rejection that nothing handles is an error once the jobs have run.
const late = Promise.reject(new Error("handled late"));
Promise.resolve().then(() => late.catch(error => console.log(error.message)));
(async function fail() { await null; throw new RangeError("nobody listens") })();
