function step(point, list) { return Math.floor(point.x + list[1]); }
let sum = 0;
for (let i = 0; i < 500; i++) sum += step({ x: i }, [1, 2.5]);
