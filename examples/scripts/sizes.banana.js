// Adds up the files under a folder by their extension, largest first.
//   jsmelt run --dialect banana examples/scripts/sizes.banana.js FOLDER
if (argc != 2) {
    write(stderr, "name one folder\n");
    return 2;
}

let totals = {};

function visit(folder) {
    ls(folder, function (name, is_folder) {
        let path = folder + pathsep + name;
        if (is_folder) return visit(path);
        let found = name::match("\\.\\w+$");
        let extension = found == null ? "(none)" : tolower(found[0]);
        if (totals[extension] == null) totals[extension] = {extension: extension, files: 0, bytes: 0};
        totals[extension].files++;
        totals[extension].bytes += stat(path).size;
    });
}
visit(argv[1]);

let rows = [];
for (let row of totals) push(rows, row);
for (let row of rows::sort(function (a, b) { return b.bytes - a.bytes; })) {
    print(format("${0}: ${1} bytes in ${2}", row.extension, tojson(row.bytes), row.files));
}
