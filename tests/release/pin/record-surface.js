// Pins a release's surface: node tests/release/pin/record-surface.js CHECKOUT
// CHECKOUT is a built checkout of the release. The result is tests/release/surface-VERSION/, all but its program.ts.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openCheckout } from '../checkout.js';
import { observeClient } from '../surface/client.js';
import { observeCommands } from '../surface/commands.js';
import { observeOutputs } from '../surface/outputs.js';
import { surfaceFolder } from '../surface/recorded.js';
import { observeTemporal } from '../surface/temporal.js';
import { withServices } from './with-services.js';

const [root] = process.argv.slice(2);
assert(root, 'Usage: node tests/release/pin/record-surface.js CHECKOUT');
const checkout = openCheckout(root);
const target = surfaceFolder(checkout.version);
assert(
  !existsSync(join(target, 'commands.json')),
  `${checkout.version} is pinned already, and a pin is never replaced.`,
);

const parts = {
  commands: await observeCommands(checkout),
  client: await observeClient(checkout),
  workflows: { types: Object.keys(await import(pathToFileURL(resolve(root, 'dist/workflows/index.js')).href)) },
  ...(await withServices(checkout, async (env, folder) => {
    const place = { env, folder, name: 'surface' };
    return { outputs: await observeOutputs(checkout, place), temporal: await observeTemporal(place) };
  })),
};
mkdirSync(target, { recursive: true });
for (const [part, observed] of Object.entries(parts)) {
  writeFileSync(join(target, `${part}.json`), `${JSON.stringify(observed, null, 2)}\n`);
}
