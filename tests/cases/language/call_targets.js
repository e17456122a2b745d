// Annex B: sloppy code may assign to a call, which runs and then throws.
const call = name => console.log("called", name);
for (const attempt of [() => call(1) = call("never"), () => call(2) += 1, () => call(3)++, () => { for (call(4) in [0]); }]) {
  try { attempt(); } catch (error) { console.log(error.name, String(attempt)); }
}
