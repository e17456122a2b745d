const { spawn, spawnSync, exec } = require("node:child_process");
const { once } = require("node:events");

(async () => {
  // Each answer arrives while the child still runs.
  const echo = spawn("cat");
  for (const word of ["one", "two"]) {
    echo.stdin.write(word);
    console.log(String(await once(echo.stdout, "data")));
  }
  echo.stdin.end();
  console.log(await once(echo, "close"));

  // A timer fires while the program waits for the child.
  const sleeper = spawn("sleep", ["60"]);
  setTimeout(() => console.log("killed", sleeper.kill("SIGKILL")), 5);
  console.log(await once(sleeper, "exit"));

  const [error] = await new Promise(resolve => exec("exec sleep 60", { timeout: 5 }, (...results) => resolve(results)));
  console.log(error.killed, error.signal);
  const late = spawnSync("sleep", ["60"], { timeout: 5 });
  console.log(late.error.code, late.signal);

  // More than a pipe holds, both ways at once.
  console.log(spawnSync("cat", { input: Buffer.alloc(150_000, "x") }).stdout.length);
  console.log((await once(spawn("no-such-program"), "error"))[0].code);

  process.stdout.write("before ");
  spawnSync("echo", ["the child"], { stdio: "inherit" });
  console.log("after");
})();
