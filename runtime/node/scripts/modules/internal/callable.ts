// Classes that can also be called, as in `Readable.call(this)`, which is how older packages inherit.

export interface Callable<Instance, Options> {
  new (options?: Options): Instance;
  (this: unknown, options?: Options): Instance;
  prototype: Instance;
}

// Gives the plain function `construct` the prototype and the parent of the class `members`, whose constructor is
// never run. The methods become enumerable, as some packages copy them with `for…in`.
export function callable<Instance extends object, Options>(
  members: { prototype: Instance },
  construct: (this: Instance, options?: Options) => Instance | void,
): Callable<Instance, Options> {
  const { prototype } = members;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name === "constructor") Object.defineProperty(prototype, name, { value: construct });
    else if (value) Object.defineProperty(prototype, name, { enumerable: true });
  }
  construct.prototype = prototype;
  return Object.setPrototypeOf(construct, Object.getPrototypeOf(members));
}
