import { Command } from 'commander';
import { expect, it } from 'vitest';
import { upload } from '../../../model/verification/mends.ts';
import { withDelivery } from '../../../scripts/cli/flags.ts';
import { readFlags, readOptionsOf } from '../../../scripts/operations/options.ts';

it('delivers files again with every flag that they were read with', () => {
  const flags = {
    month: '2024-01',
    column: ['origin=From', 'tail='],
    set: ['carrier=AA'],
    kind: 'flights',
    dateFormat: 'DD/MM/YYYY',
    dateOrder: 'day-first',
    maxRejects: 0,
    maxUnpackedMb: 5,
    maxLineKb: 2,
    maxColumns: 3,
    maxZipMembers: 4,
  };
  expect(Object.keys(flags).sort()).toEqual(Object.keys(readFlags.shape).sort());
  const [[, ...words]] = upload(['drop/a.csv', '--force'], readOptionsOf(flags));
  const parsed = withDelivery(new Command().argument('<files...>')).parse(words, { from: 'user' });
  expect([parsed.args, parsed.opts()]).toEqual([['./a.csv', './--force'], flags]);
});
