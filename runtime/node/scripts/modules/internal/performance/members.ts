// What `perf_hooks` has beside the clock.
import hooks = require("node:perf_hooks");
import { DelayHistogram, Histogram } from "node:internal/performance/histogram";
import {
  PerformanceEntry, PerformanceMark, PerformanceMeasure, PerformanceObserver, PerformanceObserverEntryList, timerify,
} from "node:internal/performance/timeline";

export = Object.assign(hooks, {
  PerformanceEntry,
  PerformanceMark,
  PerformanceMeasure,
  PerformanceObserver,
  PerformanceObserverEntryList,
  createHistogram: (options?: object): Histogram => new Histogram(options),
  monitorEventLoopDelay: (options?: object): Histogram => new DelayHistogram(options),
  timerify,
});
