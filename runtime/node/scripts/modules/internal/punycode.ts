// Host names in Punycode (RFC 3492), for the legacy URL functions, which do without the large URL parser.

const DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789";

function adapt(delta: number, count: number, isFirst: boolean): number {
  let rest = Math.floor(delta / (isFirst ? 700 : 2));
  let bias = 0;
  for (rest += Math.floor(rest / count); rest > 455; rest = Math.floor(rest / 35)) bias += 36;
  return bias + Math.floor((36 * rest) / (rest + 38));
}

function variableLength(number: number, bias: number): string {
  let text = "";
  for (let weight = 36; ; weight += 36) {
    const threshold = Math.min(Math.max(weight - bias, 1), 26);
    if (number < threshold) return text + DIGITS[number];
    text += DIGITS[threshold + ((number - threshold) % (36 - threshold))];
    number = Math.floor((number - threshold) / (36 - threshold));
  }
}

function encodeLabel(label: string): string {
  const points = Array.from(label, character => character.codePointAt(0) ?? 0);
  const basic = [...label].filter(character => character < "\x80").join("");
  if (basic === label) return label;
  let text = basic ? `xn--${basic}-` : "xn--";
  let done = basic.length;
  let bias = 72;
  let delta = 0;
  for (let floor = 128; done < points.length; floor++, delta++) {
    const next = points.reduce((least, point) => (point >= floor ? Math.min(least, point) : least), Infinity);
    delta += (next - floor) * (done + 1);
    floor = next;
    for (const point of points) {
      if (point < next) delta++;
      if (point !== next) continue;
      text += variableLength(delta, bias);
      bias = adapt(delta, done + 1, done === basic.length);
      delta = 0;
      done++;
    }
  }
  return text;
}

/** Takes a name in lower case. Unlike `URL` it does not normalise it. */
export function toAscii(host: string): string {
  return host.split(/[.。．｡]/).map(encodeLabel).join(".");
}
