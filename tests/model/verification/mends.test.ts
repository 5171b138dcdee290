import { Command } from 'commander';
import { expect, it } from 'vitest';
import { readFlags, readOptionsOf } from '../../../client/options.ts';
import { upload } from '../../../model/verification/finding.ts';
import { withDelivery } from '../../../scripts/flags.ts';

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
    encoding: 'windows-1252',
    timesIn: 'UTC',
    placeZone: 'America/Toronto',
    sheet: 'All flights',
    keep: ['Birth Year', 'Gender'],
  };
  expect(Object.keys(flags).sort()).toEqual(Object.keys(readFlags.shape).sort());
  const [[, ...words]] = upload(['drop/a.csv', '--force'], readOptionsOf(flags));
  const parsed = withDelivery(new Command().argument('<files...>')).parse(words, { from: 'user' });
  expect([parsed.args, parsed.opts()]).toEqual([['./a.csv', './--force'], flags]);
});
