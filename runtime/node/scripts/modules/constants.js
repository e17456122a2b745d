// `node:constants`, which gathers the constants of other modules.
"use strict";
const { constants, files } = require("node:internal/fs/binding");

module.exports = { ...files.errorNumbers(), ...require("node:internal/signals").signals, ...constants };
