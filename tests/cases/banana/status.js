// test: status 7
try { if (true) { return 7; } } catch (e) { print("caught"); }
print("not reached");
