// The timing of fetched resources, which clients such as undici report, and the limited buffer that keeps it.
import { Event, EventTarget } from "node:internal/events/target";
import { addImmediate } from "node:internal/loop";
import { performance } from "node:internal/performance/clock";
import { announce, clear, entries, keep, PerformanceEntry } from "node:internal/performance/timeline";
import { Brand, publish } from "node:internal/web/interfaces";

type Times = Record<string, number | undefined>;
type Timing = Times & { finalConnectionTimingInfo?: Times };

/** What a response's headers are taken to add to its size. */
const HEADER_BYTES = 300;

const details = new Brand<Record<string, unknown>>("PerformanceResourceTiming");
const target = new EventTarget();
let room = 250;
let kept = 0;
let overflow: PerformanceEntry[] = [];

export class PerformanceResourceTiming extends PerformanceEntry {
  override toJSON(): ReturnType<PerformanceEntry["toJSON"]> {
    const { name, entryType, startTime, duration } = this;
    return { name, entryType, startTime, duration, ...details.of(this) } as ReturnType<PerformanceEntry["toJSON"]>;
  }
}

function detailsOf(timing: Timing, initiatorType = "", cacheMode = "", responseStatus = 0, deliveryType = ""): object {
  const connection = timing.finalConnectionTimingInfo;
  const bodySize = cacheMode === "validated" ? 0 : (timing.encodedBodySize ?? 0);
  return {
    initiatorType,
    nextHopProtocol: connection?.ALPNNegotiatedProtocol,
    workerStart: timing.finalServiceWorkerStartTime,
    redirectStart: timing.redirectStartTime,
    redirectEnd: timing.redirectEndTime,
    fetchStart: timing.postRedirectStartTime,
    domainLookupStart: connection?.domainLookupStartTime,
    domainLookupEnd: connection?.domainLookupEndTime,
    connectStart: connection?.connectionStartTime,
    connectEnd: connection?.connectionEndTime,
    secureConnectionStart: connection?.secureConnectionStartTime,
    requestStart: timing.finalNetworkRequestStartTime,
    responseStart: timing.finalNetworkResponseStartTime,
    responseEnd: timing.endTime,
    transferSize: cacheMode === "local" ? 0 : bodySize + HEADER_BYTES,
    encodedBodySize: timing.encodedBodySize,
    decodedBodySize: timing.decodedBodySize,
    deliveryType,
    responseStatus,
  };
}

/** A listener may make room. What still does not fit is dropped. */
function reportOverflow(): void {
  target.dispatchEvent(new Event("resourcetimingbufferfull"));
  const fitting = overflow.slice(0, Math.max(room - kept, 0));
  overflow = [];
  kept += fitting.length;
  fitting.forEach(keep);
}

function markResourceTiming(
  timing: Timing,
  name: string,
  initiatorType: string,
  _global: unknown,
  cacheMode: string,
  _body?: unknown,
  status?: number,
  deliveryType?: string,
): PerformanceEntry {
  const { startTime = 0, endTime = 0 } = timing;
  const fields = { name, entryType: "resource", startTime, duration: endTime - startTime, detail: undefined };
  const entry = entries.create(PerformanceResourceTiming, fields);
  details.attach(entry, { ...detailsOf(timing, initiatorType, cacheMode, status, deliveryType) });
  if (kept < room && overflow.length === 0) {
    kept++;
    keep(entry);
  } else if (overflow.push(entry) === 1) {
    addImmediate(reportOverflow);
  }
  return announce(entry);
}

for (const name of Object.keys(detailsOf({}))) {
  Object.defineProperty(PerformanceResourceTiming.prototype, name, {
    get(this: object): unknown { return details.of(this)[name]; },
    configurable: true,
  });
}
publish(PerformanceResourceTiming, entry => entry.toJSON());

Object.assign(performance, {
  addEventListener: target.addEventListener.bind(target),
  removeEventListener: target.removeEventListener.bind(target),
  dispatchEvent: target.dispatchEvent.bind(target),
  clearResourceTimings(): void {
    clear("resource", undefined);
    kept = 0;
  },
  markResourceTiming,
  setResourceTimingBufferSize(size: unknown): void {
    room = Number.isInteger(size) ? (size as number) : 0;
  },
});
