import { expect, it } from 'vitest';
import { Flightgraph } from '../../../client/index.ts';
import { closing, newFolder } from '../../support/leftovers.ts';
import { noSamples, sample } from '../../support/samples.ts';
import { writeInto } from '../../release/made-up-files.js';

function ask(sql, file) {
  const notes = [];
  const client = closing(
    new Flightgraph({ env: { FLIGHTGRAPH_HOME: newFolder() }, onMessage: (line) => notes.push(line) }),
  );
  return client.sql(sql, [], { file }).then((rows) => ({ rows, notes }));
}

/** A flight, its scheduled minutes if the file has them, and its two moments in UTC. */
const CASES = [
  ['across zones and midnight', '2024-03-05,SFO,JFK,2230,0700', '', '03-06 06:30', '03-06 12:00'],
  ['landing at an earlier clock time', '2024-03-05,ATL,BHM,1000,0955', '', '03-05 15:00', '03-05 15:55'],
  ['leaving at 2400', '2024-03-05,LAX,PHX,2400,0220', '', '03-06 08:00', '03-06 09:20'],
  ['landing on the day before', '2024-03-05,GUM,HNL,0700,1810', '', '03-04 21:00', '03-05 04:10'],
  ['landing two dates later', '2024-03-05,HNL,GUM,2300,0250', '', '03-06 09:00', '03-06 16:50'],
  ['while the clocks go forward', '2024-03-09,SFO,JFK,2230,0800', '', '03-10 06:30', '03-10 12:00'],
  ['leaving at a time that is skipped', '2024-03-10,DEN,PHX,0230,0420', '', '03-10 09:30', '03-10 11:20'],
  ['while the clocks go back', '2024-11-02,SFO,JFK,2230,0600', '', '11-03 05:30', '11-03 11:00'],
  ['landing at the first of two equal times', '2024-11-02,ORD,JFK,2230,0130', '', '11-03 03:30', '11-03 05:30'],
  ['landing at the second, by its length', '2024-11-02,DEN,JFK,2130,0130', 180, '11-03 03:30', '11-03 06:30'],
  ['landing at the second, as the first is past', '2024-11-03,BOS,JFK,0140,0130', '', '11-03 05:40', '11-03 06:30'],
  ['leaving at the second, by its length', '2024-11-03,LAX,PHX,0115,0330', 75, '11-03 09:15', '11-03 10:30'],
  ['with a length that fits neither', '2024-11-05,LAX,PHX,0115,0330', 80, '11-05 09:15', '11-05 10:30'],
  ['to an airport with no zone', '2024-11-05,LAX,QQ9,0115,0330', '', '11-05 09:15', null],
  ['from an airport with no zone', '2024-11-05,QQ9,LAX,0115,0330', '', null, null],
];

it('gives each flight its scheduled moments', async () => {
  const lines = CASES.map(([, flight, minutes], at) => `${flight},${minutes},${at + 1}`);
  const header = 'FL_DATE,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,CRS_ELAPSED_TIME,OP_CARRIER_FL_NUM';
  const file = writeInto(newFolder(), 'flights.csv', `${[header, ...lines].join('\n')}\n`);
  const { rows, notes } = await ask('SELECT departsAt, arrivesAt FROM flights ORDER BY flightNumber', file);
  const whole = (time) => time && `2024-${time}:00+00`;
  expect(rows.map(({ departsAt, arrivesAt }, at) => [CASES[at][0], departsAt, arrivesAt])).toEqual(
    CASES.map(([name, , , departs, arrives]) => [name, whole(departs), whole(arrives)]),
  );
  expect(notes).toContainEqual(expect.stringContaining('The time zone of QQ9 is unknown'));
});

it.skipIf(noSamples)("agrees with BTS's scheduled minutes", async () => {
  const { rows } = await ask(
    "SELECT count(*) FILTER (datediff('minute', departsAt, arrivesAt) = scheduledElapsed) AS same FROM flights",
    sample('kaggle_2009_part.csv'),
  );
  expect(rows).toEqual([{ same: 30_000 }]);
});
