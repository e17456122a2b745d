// `node:constants`, which gathers the constants of other modules.
"use strict";

module.exports = { ...require("node:fs").constants, ...require("node:internal/signals").signals };
