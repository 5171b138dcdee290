// What a release printed, archived and told Temporal is still there.
import { beforeAll, describe, expect, it } from 'vitest';
import { newFolder, ownEnv, uniqueName } from '../support/live.ts';
import { openCheckout } from './checkout.js';
import { observeOutputs } from './surface/outputs.js';
import { lostSince, VERSIONS } from './surface/recorded.js';
import { observeTemporal } from './surface/temporal.js';

const place = { env: ownEnv, folder: newFolder(), name: uniqueName('surface') };
let outputs, temporal;

beforeAll(async () => {
  outputs = await observeOutputs(openCheckout(), place);
  temporal = await observeTemporal(place);
}, 480_000);

describe.each(VERSIONS)('since %s', (version) => {
  it("every command keeps its exit status and columns, and the archive its files and its manifest's fields", () => {
    expect(lostSince(version, 'outputs', outputs)).toEqual([]);
  });

  it('activities, stages, signals, queries, workflow ids and search attributes keep their names', () => {
    expect(lostSince(version, 'temporal', temporal)).toEqual([]);
  });
});
