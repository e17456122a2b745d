// Scans, parses, folds and prints formulas, in the form that transpilers give classes for old engines.
function inherit(child, parent) {
  function Link() { this.constructor = child; }
  Link.prototype = parent.prototype;
  child.prototype = new Link();
}
var Term = (function () {
  function Term(start) { this.start = start; }
  Term.prototype.isConstant = function () { return false; };
  return Term;
})();
var Constant = (function (parent) {
  inherit(Constant, parent);
  function Constant(start, value) { var self = parent.call(this, start) || this; self.value = value; return self; }
  Constant.prototype.isConstant = function () { return true; };
  Constant.prototype.accept = function (visitor) { return visitor.constant(this); };
  return Constant;
})(Term);
var Name = (function (parent) {
  inherit(Name, parent);
  function Name(start, text) { var self = parent.call(this, start) || this; self.text = text; return self; }
  Name.prototype.accept = function (visitor) { return visitor.name(this); };
  return Name;
})(Term);
var Operation = (function (parent) {
  inherit(Operation, parent);
  function Operation(sign, left, right) {
    var self = parent.call(this, left.start) || this;
    self.sign = sign; self.left = left; self.right = right;
    return self;
  }
  Operation.prototype.accept = function (visitor) { return visitor.operation(this); };
  return Operation;
})(Term);
var Rewriter = (function () {
  function Rewriter() { this.changes = 0; }
  Rewriter.prototype.constant = Rewriter.prototype.name = function (term) { return term; };
  Rewriter.prototype.operation = function (term) { return new Operation(term.sign, term.left.accept(this), term.right.accept(this)); };
  return Rewriter;
})();
var Folder = (function (parent) {
  inherit(Folder, parent);
  function Folder() { return parent !== null && parent.apply(this, arguments) || this; }
  Folder.prototype.operation = function (term) {
    var made = parent.prototype.operation.call(this, term), a = made.left, b = made.right;
    if (!a.isConstant() || !b.isConstant()) return made;
    this.changes++;
    return new Constant(made.start, (made.sign === "+" ? a.value + b.value : a.value * b.value) % 1000);
  };
  return Folder;
})(Rewriter);
var Printer = (function () {
  function Printer() {}
  Printer.prototype.constant = function (term) { return "" + term.value; };
  Printer.prototype.name = function (term) { return term.text; };
  Printer.prototype.operation = function (term) { return "(" + term.left.accept(this) + term.sign + term.right.accept(this) + ")"; };
  return Printer;
})();
var Parser = (function () {
  function Parser(text) { this.text = text; this.position = 0; }
  Parser.prototype.eat = function (sign) { return this.text[this.position] === sign && ++this.position > 0; };
  Parser.prototype.span = function (low, high) {
    var start = this.position, code;
    while ((code = this.text.charCodeAt(this.position)) >= low && code <= high) this.position++;
    return this.text.slice(start, this.position);
  };
  Parser.prototype.sum = function () { var term = this.product(); while (this.eat("+")) term = new Operation("+", term, this.product()); return term; };
  Parser.prototype.product = function () { var term = this.atom(); while (this.eat("*")) term = new Operation("*", term, this.atom()); return term; };
  Parser.prototype.atom = function () {
    var start = this.position, term;
    if (this.eat("(")) { term = this.sum(); this.eat(")"); return term; }
    var digits = this.span(48, 57);
    return digits ? new Constant(start, Number(digits)) : new Name(start, this.span(97, 122));
  };
  return Parser;
})();
var seed = 11;
function random(bound) { return (seed = seed * 48271 % 2147483647) % bound; }
function formula(depth) {
  if (depth === 0) return random(4) ? String(random(100)) : ["width", "x", "rate"][random(3)];
  return "(" + formula(depth - 1) + "+*"[random(2)] + formula(random(depth)) + ")";
}
var texts = [], folder = new Folder(), printer = new Printer(), printed = 0;
while (texts.length < 50) texts.push(formula(9));
for (var turn = 0; turn < 40000; turn++) printed += new Parser(texts[turn % 50]).sum().accept(folder).accept(printer).length;
print(folder.changes, printed);
