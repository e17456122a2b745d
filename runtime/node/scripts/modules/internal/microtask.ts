// `queueMicrotask`. It imports nothing, so that naming it does not link Node's binding.

/** `node:process` sets `report`. Without it nobody can listen, and a rejection ends the program just the same. */
export const failures: { report?: (error: unknown) => void } = {};

export function queueMicrotask(callback: () => void): void {
  if (typeof callback !== "function") {
    const error = new TypeError('The "callback" argument must be of type function');
    throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
  }
  void Promise.resolve().then(() => {
    try {
      callback();
    } catch (error) {
      if (!failures.report) throw error;
      failures.report(error);
    }
  });
}
