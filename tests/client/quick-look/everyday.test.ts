// Small files after faults that were met in public files, with the answers that were worked out for them.
import { describe, expect, test } from 'vitest';
import { periodOfFile } from '../../support/file-periods.ts';
import { noSamples, sample, sampleJson } from '../../support/samples.ts';
import { ask } from '../../analysis/period.ts';

const closeTo = (figures, digits) =>
  Object.fromEntries(
    Object.entries(figures).map(([name, value]) => [name, value === null ? null : expect.closeTo(value, digits)]),
  );

describe.skipIf(noSamples)('an everyday file', () => {
  const cases = Object.entries(sampleJson('everyday/expected.json'));

  test.each(cases)('%s gives the right figures, or a refusal that names the remedy', async (name, expected) => {
    const { flags, summary, months, flightsBy = {}, mustSay = [], orSuggests, orRefusedWith } = expected;
    const options = flags.length > 0 ? { [flags[0].slice(2)]: flags[0] === '--column' ? [flags[1]] : flags[1] } : {};
    const open = (more) => periodOfFile(sample(`everyday/${name}`), { ...options, ...more });
    let data = await open().catch((error) => error);
    if (data instanceof Error) {
      for (const words of summary ? [orSuggests ?? orRefusedWith] : mustSay) expect(data.message).toContain(words);
      if (!orSuggests) return;
      data = await open({ column: [orSuggests] });
    }
    expect(await ask(data, 'summary')).toMatchObject([closeTo(summary, 2)]);
    const sizes = await ask(data, 'trend', { of: 'summary' });
    expect(Object.fromEntries(sizes.map((row) => [row.month, row[data.kind]]))).toEqual(months);
    for (const [by, flights] of Object.entries(flightsBy)) {
      expect(Object.fromEntries((await ask(data, 'delays', { by })).map((row) => [row.key, row.flights]))).toEqual(
        flights,
      );
    }
  });

  test.each([
    ...['cancelled_in_words', 'daily_totals', 'seats_in_one_month', 'early_as_zero', 'kilometres', 'dirty_codes'],
    ...['overlap', 'pasted_twice', 'clock_change', 'station_saved_as_number'],
  ])('%s needs no flag', async (name) => {
    const { files, summary, within } = sampleJson('defaults/expected.json')[name];
    const data = await periodOfFile(files.map((file) => sample(`defaults/${file}`)));
    expect(await ask(data, 'summary')).toMatchObject([closeTo(summary, within ? -Math.log10(2 * within) : 9)]);
  });
});
