// `node:constants`, which gathers the constants of other modules.
"use strict";
const { constants } = require("node:internal/bindings/reading");
const { system } = require("node:internal/bindings/system");

module.exports = { ...system.errorNumbers(), ...require("node:internal/signals").signals, ...constants };
