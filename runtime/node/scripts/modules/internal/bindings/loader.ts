// The loader of CommonJS modules.

export interface Require {
  (specifier: string): unknown;
  resolve(specifier: string, options?: { paths?: string[] }): string;
  cache: Record<string, unknown>;
}

/** Gives the exports in an array, or `undefined` to leave the request to the loader. */
type Interceptor = (specifier: string, owner: unknown, file: string) => [unknown] | undefined;

interface Loader {
  requireFor(location: string): Require;
  isCompiled(file: string): boolean;
  intercept(extensions: object, interceptor: Interceptor): void;
  /** It throws in a program without the interpreter. */
  evaluate(source: string): unknown;
}

export const loader = (globalThis as unknown as Record<"jsmelt:loader", Loader>)["jsmelt:loader"];
