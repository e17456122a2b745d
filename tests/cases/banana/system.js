// The functions for processes and files. The working folder is new and empty.
// test: args one two
// test: env USER=ada
// test: status 4
print(argc, argv[1], argv[2], typeof os, pathsep, whoami(), ctime(86400 * 365), time() > 1.7e9);
let before = clock();
sleep(0.01);
print(clock() - before >= 0.01, input("name? "), input());
read(stdin, function (line) { print("line", line); });
print(input(), read(stdin) == "");
write(stderr, "to stderr\n");

md("box");
cd("box");
write("a.txt", "one\n");
write("a.txt", true, "two");
md("sub");
print(basename(cwd()), read("a.txt")::split("\n"), exists("a.txt"), exists("b.txt"));
read("a.txt", function (line) { write(stdout, "<" + line + ">"); });
write("a.txt", false, "new");
let facts = stat("a.txt"), names = [];
for (let name in facts) push(names, name);
print(facts.size, names::join(" "), facts.mtime > 1.7e9);
ls(".", print);
rd("sub");
rm("a.txt");
ls(".", print);
try { rm("a.txt"); } catch (e) { print(e.message); }
print(["/a/b.c", "a/b/", "b", "/", "/a"]::map(function (p) { return dirname(p) + " " + basename(p); }));

print(system("echo from the shell; exit 3"), typeof spawn("mkdir", "made by; spawn"));
while (!exists("made by; spawn")) sleep(0.01);
try { exit(4); } catch (e) { print("exit cannot be caught"); }
