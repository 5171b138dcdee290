// A program that loads a month as most scripts do: csv-parse, a map for each row, and both airports matched for each row.
import { createReadStream } from 'node:fs';
import { parse } from 'csv-parse';
import neo4j from 'neo4j-driver';

const BATCH_SIZE = 20_000;
const [file = '', dataset = ''] = process.argv.slice(2);
const { NEO4J_URI = '', NEO4J_PASSWORD = '' } = process.env;

const driver = neo4j.driver(NEO4J_URI, neo4j.auth.basic('neo4j', NEO4J_PASSWORD), { telemetryDisabled: true });
const whole = (text: string | undefined): unknown => (text ? neo4j.int(Number(text)) : null);
let batch: { origin?: string; destination?: string; date?: string; properties: object }[] = [];
let created = 0;

async function write(): Promise<void> {
  const codes = [...new Set(batch.flatMap(({ origin, destination }) => [origin, destination]))];
  await driver.executeQuery('UNWIND $codes AS code MERGE (:Airport {dataset: $dataset, code: code})', {
    codes,
    dataset,
  });
  const { summary } = await driver.executeQuery(
    `UNWIND $batch AS row
     MATCH (a:Airport {dataset: $dataset, code: row.origin})
     MATCH (b:Airport {dataset: $dataset, code: row.destination})
     CREATE (a)-[f:FLIGHT]->(b) SET f = row.properties, f.date = date(row.date)`,
    { batch, dataset },
  );
  created += summary.counters.updates().relationshipsCreated;
  batch = [];
}

for await (const row of createReadStream(file).pipe(parse({ columns: true })) as AsyncIterable<
  Record<string, string>
>) {
  const properties = {
    load: dataset,
    carrier: row.Reporting_Airline,
    flightNumber: whole(row.Flight_Number_Reporting_Airline),
    tail: row.Tail_Number,
    scheduledDeparture: whole(row.CRSDepTime),
    departureDelay: whole(row.DepDelay),
    scheduledArrival: whole(row.CRSArrTime),
    arrivalDelay: whole(row.ArrDelay),
    distance: whole(row.Distance),
    cancelled: Number(row.Cancelled) === 1,
    diverted: Number(row.Diverted) === 1,
  };
  if (batch.push({ origin: row.Origin, destination: row.Dest, date: row.FlightDate, properties }) === BATCH_SIZE)
    await write();
}
await write();
await driver.close();
console.log(created);
