// A sum of strings converts each part at its own moment.
const loud = name => ({ valueOf() { print('valueOf', name); return name; }, toString() { print('toString', name); return name; } });
const said = value => (print('evaluate'), value);
function sum(a, b, c) { return a + '<' + said(b) + said(c) + '>' + a; }
function template(a, b, c) { return `${a}<${said(b)}${said(c)}>${a}${b}${c}, and ${a} at last`; }
function changing(text) { text = '' + text; return text + '-' + (text = 'new') + '-' + text; }
for (const join of [sum, template]) {
    print(join('a', 'b', 'c'), join(1, -0, 1.5), join(null, true, [2, 3]), join('\u03bb', '', 1023));
    print(join(loud('x'), loud('y'), loud('z')));
    try { join('a', Symbol(), loud('unseen')); } catch (error) { print(error.name); }
    for (const length of [40, 47, 48, 95, 96, 300]) {
        const long = 'ab'.repeat(200).slice(0, length), wide = '\u03bb'.repeat(length);
        const results = [join(long, 1, 2), join('a', long, wide), join(wide, long + long, '')];
        print(results.map(text => text.length + text.slice(length - 1, length + 3) + text.slice(-3)).join(' '));
    }
}
print(changing('old'));
function* paused(a) { return 'a' + a + (yield) + 'c' + a + (yield) + '.'; }
const steps = paused(1);
print(steps.next().done, steps.next('B').done, steps.next(2).value);
