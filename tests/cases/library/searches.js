// Searches that go a chunk at a time, with what they look for on each side of a chunk's edge.
for (const at of [0, 15, 16, 31, 32, 39]) {
    const list = (wanted, other) => Array.from({ length: 40 }, (_, index) => index == at ? wanted : other);
    const object = {}, wide = list('#', '\u03bb').join(''), half = 0.5;
    print(list(object, null).indexOf(object), list(half * 6, 1).indexOf(3), list(3, 1.5).indexOf(half * 6), list(-0, 1).indexOf(0),
        list(NaN, 1).indexOf(NaN), wide.indexOf('#'), list('<', 'a').join('').search(/[<>&]/),
        list('\ud800', '\u03bb').join('').isWellFormed(), list('\u{1f600}', 'a').join('').isWellFormed(),
        JSON.stringify(list('"', 'a').join('')).indexOf('\\'), JSON.parse(`"${list('\\n', 'a').join('')}"`).indexOf('\n'));
}
print([1n << 64n, -(255n << 120n), (1n << 128n) - 1n, 0n].map(number => number.toString(16)).join());
const point = { x: 1 }, has = name => [point.hasOwnProperty(name), name in point, point[name] !== undefined].join();
for (const turn of [1, 2]) print(has('x'), has('y'), has('toString'));
delete point.x;
print(has('x'));
