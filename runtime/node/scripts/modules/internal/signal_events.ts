// Catches a signal for as long as `process` has a listener for it.
import { signalling } from "node:internal/bindings/signals";
import { whenReady } from "node:internal/loop";
import { signals } from "node:internal/signals";

interface Emitter {
  on(name: string, listener: (name: unknown) => void): unknown;
  emit(name: string, ...args: unknown[]): boolean;
  listenerCount(name: string): number;
}

const numbers: Record<string, number> = signals;
const isSignal = (name: unknown): name is string => typeof name === "string" && Object.hasOwn(numbers, name);

export function emitSignals(process: Emitter): void {
  const caught: string[] = [];
  const watched: boolean[] = [];
  const namesOf = (signal: number): string[] => caught.filter(name => numbers[name] === signal);

  function watch(signal: number, descriptor: number): void {
    const watcher = whenReady(descriptor, () => {
      watch(signal, descriptor);
      for (let count = signalling.take(signal); count > 0; count--) {
        for (const name of namesOf(signal)) process.emit(name, name, signal);
      }
    });
    // Waiting for a signal does not keep a program alive.
    watcher.referenced = false;
  }

  process.on("newListener", name => {
    if (!isSignal(name) || caught.includes(name)) return;
    const signal = numbers[name];
    const descriptor = signalling.catch(signal);
    caught.push(name);
    if (!watched[signal]) watch(signal, descriptor);
    watched[signal] = true;
  });

  process.on("removeListener", name => {
    if (!isSignal(name) || !caught.includes(name) || process.listenerCount(name) > 0) return;
    caught.splice(caught.indexOf(name), 1);
    if (namesOf(numbers[name]).length === 0) signalling.release(numbers[name]);
  });
}
