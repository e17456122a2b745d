import effect = require("./effect");
export = { answer: 42, effect };
