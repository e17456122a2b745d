let fib = function (n) {
    if (n < 2) { return n; }
    return fib(n - 1) + fib(n - 2);
};
console.log(fib(38) == 39088169);
