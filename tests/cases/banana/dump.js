let total = 1, hidden = "global";
function show(hidden) { let list = [2]; let gone; delete gone; dump(); }
show("parameter");
