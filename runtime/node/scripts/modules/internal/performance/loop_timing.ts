// `performance.nodeTiming` and `eventLoopUtilization`.
import { now } from "node:internal/bindings/common";
import { progress } from "node:internal/loop";
import { milestones, performance } from "node:internal/performance/clock";

type Utilization = Record<"idle" | "active" | "utilization", number>;

class PerformanceNodeTiming {
  get name(): string { return "node"; }
  get entryType(): string { return "node"; }
  get startTime(): number { return 0; }
  get duration(): number { return now(); }
  get loopStart(): number { return progress.start; }
  get loopExit(): number { return progress.end; }
  get idleTime(): number { return progress.idleTime; }

  get uvMetricsInfo(): object {
    return { loopCount: progress.rounds, events: progress.events, eventsWaiting: 0 };
  }

  toJSON(): object {
    const { name, entryType, startTime, duration, loopStart, loopExit, idleTime } = this;
    return { name, entryType, startTime, duration, ...milestones, loopStart, loopExit, idleTime };
  }
}

/** Since `earlier`, or with two arguments from the second to the first. */
export function eventLoopUtilization(earlier?: Utilization, earliest?: Utilization): Utilization {
  if (progress.start < 0) return { idle: 0, active: 0, utilization: 0 };
  const present = { idle: progress.idleTime, active: now() - progress.start - progress.idleTime };
  const [to, from] = earlier && earliest ? [earlier, earliest] : [present, earlier];
  const idle = to.idle - (from?.idle ?? 0);
  const active = to.active - (from?.active ?? 0);
  return { idle, active, utilization: active / (idle + active) };
}

Object.assign(performance, { eventLoopUtilization, nodeTiming: Object.assign(new PerformanceNodeTiming(), milestones) });
