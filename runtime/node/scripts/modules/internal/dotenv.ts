// The format of `.env` files.

// A name, and a value that is in any of three quotes, or runs to a comment or the end of the line.
const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?([^#=\s][^=\n]*?)[ \t]*=[ \t]*(?:"([^"]*)"|'([^']*)'|`([^`]*)`|([^#\n]*)).*/gm;

export function parseEnv(text: string): Record<string, string> {
  const pairs = Array.from(text.replaceAll("\r", "").matchAll(ASSIGNMENT), (parts: (string | undefined)[]) => {
    const [, name, doubled, single, ticked, bare] = parts;
    return [name, doubled?.replaceAll("\\n", "\n") ?? single ?? ticked ?? bare?.trim()];
  });
  return Object.setPrototypeOf(Object.fromEntries(pairs), null);
}
