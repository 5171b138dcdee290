import { expect, it } from 'vitest';
import { textFile } from '../../support/flight-files.ts';
import { newDataset, storesOf } from '../../support/live.ts';

const HEADER = 'FL_DATE,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,TAXI_OUT,Fare `paid`,Gate,Secret';
const fileOf = (month, gate) =>
  textFile(
    `${month}.csv`,
    `${HEADER}\n${month}-05,1,SFO,JFK,2230,700,12,12345678.5,${gate},x\n${month}-06,2,SFO,QQ9,900,1100,,0.0001,8,y\n`,
  );
const FLIGHTS = 'MATCH (:Airport {dataset: $dataset})-[f:FLIGHT]->() WITH f ORDER BY f.date';

it('puts the chosen columns on the flights, with one type in all months, and no others', async () => {
  const client = newDataset();
  await client.ingest(fileOf('2024-01', 7));
  await expect(client.cypher(`${FLIGHTS} RETURN f.Gate`)).rejects.toThrow(/has no Gate.*property add/);
  await expect(client.properties.add('taxiOt')).rejects.toThrow('taxiOut');
  expect(await client.properties.add(['TAXIOUT', 'fare `paid`', 'gate'])).toEqual([
    { name: 'taxiOut', type: 'INTEGER', months: null },
    { name: 'Fare `paid`', type: 'DOUBLE', months: null },
    { name: 'Gate', type: 'DOUBLE', months: null },
  ]);
  await client.ingest(fileOf('2024-02', 'B|7'));
  await expect(client.cypher(`${FLIGHTS} RETURN sum(f.taxiOut)`)).rejects.toThrow(
    /2024-01 do not have taxiOut.*upgrade/,
  );
  expect(await client.planUpgrade()).toMatchObject({ months: ['2024-01'], files: 0, flights: 2 });
  await client.upgrade();
  expect(
    await client.cypher(
      `${FLIGHTS} RETURN f.taxiOut AS taxi, f.\`Fare \`\`paid\`\`\` AS fare, f.Gate AS gate, 'Secret' IN keys(f) AS leaks`,
    ),
  ).toEqual(
    ['7', 'B|7'].flatMap((gate) => [
      { taxi: 12, fare: 12345678.5, gate, leaks: false },
      { taxi: null, fare: 0.0001, gate: '8', leaks: false },
    ]),
  );
  expect(await client.verify()).toMatchObject({ findings: [] });
  await storesOf().graph.commit(`${FLIGHTS} LIMIT 1 SET f.Gate = '9'`, { dataset: client.dataset });
  expect((await client.verify()).findings).toMatchObject([{ month: '2024-01', check: 'graph' }]);

  await client.properties.remove(['gate', 'taxiOut', 'Fare `paid`']);
  await client.upgrade();
  expect(await client.cypher(`${FLIGHTS} RETURN count(CASE WHEN 'Gate' IN keys(f) THEN 1 END) AS n`)).toEqual([
    { n: 0 },
  ]);
});

it('gives flights their times on the local clocks, and renews them when a list tells a time zone', async () => {
  const client = newDataset();
  await client.ingest(fileOf('2024-01', 7));
  const times = () => client.cypher(`${FLIGHTS} RETURN f.departsAt AS departs, f.arrivesAt AS arrives`);
  expect(await times()).toEqual([
    { departs: '2024-01-05T22:30:00-08:00', arrives: '2024-01-06T07:00:00-05:00' },
    { departs: '2024-01-06T09:00:00-08:00', arrives: null },
  ]);
  await client.reference(textFile('airports.csv', 'iata,name,latitude,longitude\nQQ9,Quiet Field,39.7,-104.9\n'));
  await expect(times()).rejects.toThrow('flightgraph upgrade');
  expect((await client.verify()).findings).toMatchObject([
    { month: '2024-01', command: expect.stringContaining('upgrade') },
  ]);
  await client.upgrade();
  expect((await times())[1].arrives).toBe('2024-01-06T11:00:00-07:00');
  expect(
    await client.cypher("MATCH (a:Airport {dataset: $dataset, code: 'QQ9'}) RETURN a.location.latitude AS latitude"),
  ).toEqual([{ latitude: 39.7 }]);
});
