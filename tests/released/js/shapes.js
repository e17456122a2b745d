function Square(side) { this.side = side; }
Square.prototype.area = function () { return this.side * this.side; };
function Circle(radius) { this.radius = radius; }
Circle.prototype.area = function () { return 3 * this.radius * this.radius; };
function neverCalled(n) { var sum = 0; for (var i = 0; i < n; i++) for (var j = 0; j < n; j++) sum += i * j; return sum; }
function measure(shape, label) { return shape.area() + (shape.missing || 0) + label.length; }
var shapes = [new Square(2), new Circle(0.5)], total = 0;
for (var turn = 0; turn < 2000; turn++) total += measure(shapes[turn & 1], "ab");
if (total < 0) neverCalled(total);
