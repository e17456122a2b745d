// Hashes and random bytes.

export interface HashState {
  readonly brand: unique symbol;
}

interface Hashes {
  start(algorithm: string): HashState;
  copy(state: HashState): HashState;
  update(state: HashState, bytes: Uint8Array): void;
  finish(state: HashState): Uint8Array;
  randomize(bytes: Uint8Array): void;
}

export const hashes = (globalThis as unknown as Record<"jsmelt:hashes", Hashes>)["jsmelt:hashes"];
