// `BigIntStats`, which is apart as it links the arithmetic of BigInts.
import type { ExactStatFields, StatCount } from "node:internal/bindings/files";
import { exactStats, StatsBase, TIMES } from "node:internal/fs/stats";

class BigIntStats extends StatsBase {
  constructor(fields: ExactStatFields) {
    super();
    const own = this as unknown as Record<string, bigint>;
    for (const name of Object.keys(fields)) if (!name.endsWith("Ns")) own[name] = BigInt(fields[name as StatCount]);
    for (const time of TIMES) own[`${time}Ms`] = BigInt(fields[`${time}Ns`]) / BigInt(1e6);
    for (const time of TIMES) own[`${time}Ns`] = BigInt(fields[`${time}Ns`]);
  }
}

exactStats.from = fields => new BigIntStats(fields);
