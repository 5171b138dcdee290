import { expect, it } from 'vitest';
import { joinMonths } from '../../formats/join-months.ts';
import { joinQuality } from '../../model/records/join-records.ts';
import { deliver, file, flightsIn, lines, newFolder, sql } from './reading.ts';

it('joins pieces to what their files give when they are read together, and reads a file twice if it is named twice', async () => {
  const parts = [
    file(lines('date,origin,dest,arr_delay', '2024-01-01,ORD,SFO,5', '2024-01-01,ORD,LAX,soon'), 'a.csv'),
    file(lines('date,origin,dest,carrier,seats', '2024-01-02,SFO,ORD,UA,180'), 'b.csv'),
  ];
  const readings = await Promise.all([parts, [parts[0]], [parts[1]]].map((own) => deliver(own, { maxRejects: 50 })));
  const [together, ...pieces] = readings.map(({ months }) => months[0]);
  const rowsOf = (month) => sql(`FROM ${flightsIn(month)}`);
  expect(await rowsOf(await joinMonths(pieces, { scratch: newFolder() }))).toEqual(await rowsOf(together));
  expect(joinQuality(pieces)).toEqual(together.quality);
  expect((await joinMonths([pieces[1], pieces[1]], { scratch: newFolder() })).rows).toBe(2);
});
