// What a release offered is still offered, as far as that shows with no service.
import { describe, expect, it } from 'vitest';
import * as workflows from '../../workflows/index.ts';
import { openCheckout } from './checkout.js';
import { observeClient } from './surface/client.js';
import { observeCommands } from './surface/commands.js';
import { lostSince, VERSIONS } from './surface/recorded.js';

const checkout = openCheckout();
const commands = await observeCommands(checkout);

describe.each(VERSIONS)('since %s', (version) => {
  it('every command keeps its arguments, flags, choices and defaults', () => {
    expect(lostSince(version, 'commands', commands)).toEqual([]);
  });

  it('the package keeps its exports, and the client its methods', async () => {
    expect(lostSince(version, 'client', await observeClient(checkout))).toEqual([]);
  });

  it('every workflow type is still exported', () => {
    expect(lostSince(version, 'workflows', { types: Object.keys(workflows) })).toEqual([]);
  });
});
