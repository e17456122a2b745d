let count = 0;
function next(fail) {
    if (fail) throw new Error("asked to");
    return ++count;
}
