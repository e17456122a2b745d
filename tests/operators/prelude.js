// Helpers for the operator matrix. Each row prints as one line: a label, then one cell per operand.
var calls = "";
var cells = [];

function logging(name, fromValueOf, fromToString) {
    return {
        valueOf: function () { calls += " " + name + ".valueOf"; return fromValueOf; },
        toString: function () { calls += " " + name + ".toString"; return fromToString; }
    };
}
var seven = logging("seven", 7, "seven");
var text = logging("text", "2", "text");
var fallback = logging("fallback", {}, "3");
var stubborn = logging("stubborn", {}, {});
var date = new Date(0);
date.valueOf = function () { calls += " date.valueOf"; return 5; };
date.toString = function () { calls += " date.toString"; return "6"; };
function named() {}
var instance = new named();

function show(value) {
    if (typeof value === "string") return JSON.stringify(value);
    if (value === 0 && 1 / value < 0) return "-0";
    if (value === Object(value)) return Object.prototype.toString.call(value);
    return String(value);
}

function cell(value) {
    cells.push(show(value) + calls);
    calls = "";
}

function thrown(error) {
    cells.push(error.name + calls);
    calls = "";
}

function endRow(label) {
    console.log(label + "\t" + cells.join("\t"));
    cells = [];
}
