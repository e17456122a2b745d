// Compiles arithmetic to code for a stack machine, and runs it. It reads one expression a line:
//   echo "2 * (3 + 4) - -1" | jsmelt run --dialect sjs examples/scripts/calculator.sjs.js
let operators = {
    "+": {binds: 1, apply: function (a, b) { return a + b; }},
    "-": {binds: 1, apply: function (a, b) { return a - b; }},
    "*": {binds: 2, apply: function (a, b) { return a * b; }},
    "/": {binds: 2, apply: function (a, b) { return a / b; }}
};

let compile = function (text) {
    let tokens = text.match(new RegExp("[\\d.]+|\\S", "g")) || [], code = [];
    let operand = function () {
        let token = tokens.shift();
        if (token == "(") {
            expression(1);
            if (tokens.shift() != ")") { throw new SyntaxError("expected )"); }
        } else if (token == "-") {
            code.push(0);
            operand();
            code.push("-");
        } else if (isFinite(token)) {
            code.push(Number(token));
        } else {
            throw new SyntaxError("expected a number");
        }
    };
    let expression = function (weakest) {
        operand();
        while (tokens[0] in operators && operators[tokens[0]].binds >= weakest) {
            let symbol = tokens.shift();
            expression(operators[symbol].binds + 1);
            code.push(symbol);
        }
    };
    expression(1);
    if (tokens.length > 0) { throw new SyntaxError("unexpected " + tokens[0]); }
    return code;
};

let run = function (code) {
    let stack = [];
    for (let i = 0; i < code.length; ++i) {
        if (typeof code[i] == "number") {
            stack.push(code[i]);
        } else {
            let right = stack.pop();
            stack.push(operators[code[i]].apply(stack.pop(), right));
        }
    }
    return stack.pop();
};

for (let line = prompt(""); line != null; line = prompt("")) {
    try {
        let code = compile(line);
        alert(code.join(" ") + " => " + run(code));
    } catch (error) {
        alert(error.message);
    }
}
