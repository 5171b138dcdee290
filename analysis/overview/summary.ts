import { KIND_ANALYSES } from '../kinds.ts';
import type { Compute } from '../running/analysis.ts';

export const compute: Compute = async (data, parameters) =>
  (await KIND_ANALYSES[data.kind].loadSummary()).compute(data, parameters);
