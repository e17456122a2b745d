// Stands in for `worker_threads`, in tests that only ask which thread they are on.
"use strict";
exports.isMainThread = true;
exports.threadId = 0;
