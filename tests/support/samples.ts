import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.FLIGHTGRAPH_SAMPLES;
if (!folder && process.env.CI) throw new Error('Set FLIGHTGRAPH_SAMPLES: no test may be skipped in CI.');

/** Real files are not in the repository. Tests that need them use `describe.skipIf(noSamples)`. */
export const noSamples = !folder;

export const sample = (name) => join(folder ?? '', name);

export const sampleJson = (name) => (noSamples ? {} : JSON.parse(readFileSync(sample(name), 'utf8')));
