import { expect, test } from 'vitest';
import { UnsupportedError, UsageError } from '../../../model/errors.ts';
import { periodOfFlights } from '../../stores/scans/parquet.ts';
import { ask, periodOfRoutes } from '../period.ts';
import { openPeriod } from '../trips/seven-trips.ts';

const data = await openPeriod();

test('a carrier without flights, and files without carriers, are told apart', async () => {
  const flight = { origin: 'SFO', destination: 'ORD' };
  await expect(ask(await periodOfFlights([{ ...flight, carrier: 'UA' }], { carrier: 'ZZ' }), 'degree')).rejects.toThrow(
    'The carrier "ZZ" has no flight in 2024-01.',
  );
  await expect(ask(await periodOfFlights([flight], { carrier: 'ZZ' }), 'degree')).rejects.toThrow(
    '--carrier needs carrier',
  );
});

test('a question for the other kind says so', async () => {
  for (const name of ['delays', 'flights', 'airports', 'cheapest', 'knock-on']) {
    await expect(ask(data, name)).rejects.toThrow(
      `${name} only makes sense for flights, and this dataset holds trips.`,
    );
  }
  const flights = periodOfRoutes(['SFO>ORD']);
  await expect(ask(flights, 'fleet')).rejects.toThrow(/only makes sense for trips.*--dataset/);
  await expect(ask(flights, 'routes', { where: "bike = '1'" })).rejects.toThrow(/bike, which only trips have/);
  await expect(ask(data, 'routes', { where: 'onTimeShare > 0' })).rejects.toThrow(/only flights have/);
  await expect(ask(data, 'routes', { sort: 'delay' })).rejects.toThrow(UnsupportedError);
  await expect(ask({ ...data, carrier: 'UA' }, 'summary')).rejects.toThrow(UsageError);
});
