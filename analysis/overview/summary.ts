import type { Compute } from '../../model/query/analysis.ts';
import { KIND_ANALYSES } from '../kinds.ts';

export const compute: Compute = async (data, parameters) =>
  (await KIND_ANALYSES[data.kind].loadSummary()).compute(data, parameters);
