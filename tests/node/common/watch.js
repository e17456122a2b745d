"use strict";
// Every system that the suite runs on here can watch files.
exports.skipIfNoWatch = () => {};
