// Inlined methods, inherited data and the length of typed arrays, while their prototypes change.
function Square(side) { this.side = side; }
Square.prototype.area = function () { return this.side * this.side; };
Square.prototype.scale = 1;
function Strip(side) { this.side = side; }
Strip.prototype.area = function () { return this.side; };
Strip.prototype.scale = 2;
function total(shapes) {
  var sum = 0;
  for (var i = 0; i < shapes.length; i++) sum += shapes[i].area() * shapes[i].scale;
  return sum;
}
var shapes = [new Square(2), new Strip(3), new Square(4), new Strip(5)];
function show() { console.log(total(shapes), total(shapes)); }
show();
shapes[0].extra = true;
show();
Square.prototype.scale = 10;
show();
Square.prototype.area = Strip.prototype.area;
show();
shapes[1].area = function () { return 1000; };
show();
Object.setPrototypeOf(shapes[2], { area: function () { return -1; }, scale: 7 });
show();
delete Strip.prototype.area;
Object.prototype.area = function () { return 0.5; };
shapes.push(3);
Number.prototype.scale = 100;
show();

function lengths(list) {
  var sum = 0;
  for (var i = 0; i < 3; i++) sum += list.length;
  return sum;
}
var seen = [], buffer = new ArrayBuffer(8, { maxByteLength: 16 }), bytes = new Uint8Array(buffer);
seen.push(lengths(bytes), lengths(new Int32Array(1)), lengths([1, 2]), lengths({ length: -1.5 }));
buffer.resize(16);
seen.push(lengths(bytes));
var typed = Object.getPrototypeOf(Uint8Array.prototype), builtIn = Object.getOwnPropertyDescriptor(typed, "length");
Object.defineProperty(typed, "length", { get: function () { return 1; } });
seen.push(lengths(bytes));
Object.defineProperty(typed, "length", builtIn);
seen.push(lengths(bytes));
Object.defineProperty(typed, "length", Object.getOwnPropertyDescriptor(typed, "byteOffset"));
seen.push(lengths(bytes));
Object.defineProperty(typed, "length", builtIn);
buffer.transfer();
seen.push(lengths(bytes));
Object.defineProperty(Uint8Array.prototype, "length", { value: 5, configurable: true });
seen.push(lengths(bytes));
delete Uint8Array.prototype.length;
console.log(seen.join(" "));
