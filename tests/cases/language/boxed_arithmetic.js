// A double is boxed in the same expression that converts its operands, which may run a script.
function toLinear(values, gamma) {
  const out = [];
  for (let i = 0; i < values.length; i++) {
    let value = values[i] / gamma;
    value = value > 1 ? (value - 16 / 116) / 7.787 : "low";
    out.push(value, 0.5 * values[i] + gamma / values[i]);
  }
  return out;
}
print(toLinear([8, "1", { valueOf: () => 4 }], 2).join());
