let integrate = function (steps) {
    let sum = 0;
    for (let i = 0; i < steps; ++i) {
        let x = (i + 0.5) / steps;
        sum += 4 / (1 + x * x);
    }
    return sum / steps;
};
let pi = integrate(200000000);
console.log(pi > 3.14159 && pi < 3.1416);
