export function queueAndExit() {
  process.nextTick(() => { throw new Error("left behind"); });
  process.exit(2);
}
