// test: status 13
console.log("before");
await new Promise(() => {});
console.log("after");
