// Choosing columns needs only a header and some rows, so these tests read no file.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { KIND_FORMATS } from '../../../formats/kinds.ts';
import { anyKind } from '../../../formats/rows/any-kind.ts';
import { planTable } from '../../../formats/rows/plan-table.ts';
import { InputError } from '../../../model/errors.ts';
import { NOTHING_IMPORTED } from '../../../model/network/reference.ts';
import { describeColumns } from '../../../model/records/describe-reading.ts';
import { runsOf } from '../../support/runs.ts';

const kinds = await Promise.all(Object.values(KIND_FORMATS).map(({ rows }) => rows(NOTHING_IMPORTED)));

const AIRPORTS = ['ATL', 'ORD', 'JFK', 'LAX', 'SEA', 'DEN', 'BOS'];
const stamp = (row, later = 0) =>
  new Date(Date.UTC(2019, 2, 1 + (row % 28), 6 + (row % 12), row, later)).toISOString().slice(0, 19).replace('T', ' ');
const seconds = (row) => 300 + 60 * (row % 30);

/** The sorts of values that a column can be given, by row. */
const VALUES = {
  airport: (row) => AIRPORTS[row % 7],
  airport2: (row) => AIRPORTS[(3 * row + 1) % 7],
  abroad: (row) => ['LHR', 'CDG', 'MAD'][row % 3],
  city: (row) => ['Delhi', 'Mumbai', 'Chennai'][row % 3],
  date: (row) => stamp(row).slice(0, 10),
  key: (row) => `AA_${stamp(row).slice(0, 10)}_${row}`,
  start: stamp,
  end: (row) => stamp(row, seconds(row)),
  time: (row) => stamp(row).slice(11),
  time2: (row) => stamp(row, seconds(row)).slice(11),
  year: () => 2019,
  month: (row) => 1 + (row % 12),
  delay: (row) => ((row * 11) % 70) - 10,
  flag: (row) => row % 2,
  carrier: (row) => ['AA', 'DL'][row % 2],
  seconds,
  minutes: (row) => seconds(row) / 60,
  station: (row) => 20 + (row % 17),
  station2: (row) => 20 + ((row * 5) % 17),
  name: (row) => `Elm St ${row % 17}`,
  name2: (row) => `Elm St ${(row * 5) % 17}`,
  bike: (row) => 5000 + (row % 23),
};

function plan(header, sorts, options = {}) {
  const sample = Array.from({ length: 60 }, (_, row) => sorts.split(' ').map((sort) => String(VALUES[sort](row))));
  const table = { name: 'a.csv', header: Array.isArray(header) ? header : header.split(','), sample };
  return planTable(table, kinds, options, anyKind(kinds, options, table.name));
}

/** The kind, then the fields that each column gives. */
function fieldsOf({ kind, mapping }, width) {
  const at = (index) => mapping.fileColumns.filter((column) => column.index === index).map(({ name }) => name);
  return `${kind.name}: ${Array.from({ length: width }, (_, index) => at(index).sort().join('+') || '-').join(' ')}`;
}

const cases = (text) =>
  text
    .trim()
    .split(/\n\s*/)
    .map((line) => line.split(/ +\| +/));

describe('a header that no list has', () => {
  test.each(
    cases(`
      Fecha,Aerolínea,Origen,Destino,Retraso Salida (min) | date carrier airport airport2 delay | flights: date carrier origin destination departureDelay
      Partida Prevista,Aeroporto Origem,Aeroporto Destino | start abroad abroad | flights: date+scheduledDeparture origin destination
      DEPSTN,ARRSTN,STD | airport airport2 start | flights: origin destination date+scheduledDeparture
      date,orign,destiantion,prev_arr_delay | date airport airport2 delay | flights: date origin destination -
      date,Origin,origin_iata_x,Dest | date city airport airport2 | flights: date - origin destination
      date,origin,dest,origin_id,dest_id | date airport airport2 station station2 | flights: date origin destination - -
      Trip_start,Trip_end,Origin_Id,Destination_Id | start end station station2 | trips: date+start end+endDate origin destination
      Checkout Date,Checkout Time,Checkout Kiosk,Return Kiosk | date time name name2 | trips: date start origin+originName destination+destinationName
      Bici,Fecha_Retiro,Hora_Retiro,Hora_Retiro.1 | bike date time time2 | trips: bike date start end
      Bike,Start Time,Date of birth | bike start date | trips: bike date+start -`),
  )('%s', (header, sorts, expected) => {
    expect(fieldsOf(plan(header, sorts), sorts.split(' ').length)).toBe(expected);
  });

  test.each([
    ['seconds', undefined],
    ['minutes', 'minutes'],
  ])('has a bare duration in %s, as its clocks show', (sort, unit) => {
    const { columns } = plan('Start Time,End Time,Bike,Duration', `start end bike ${sort}`);
    expect(columns.used.at(-1)).toEqual({ field: 'seconds', column: 'Duration', by: 'meaning', unit });
  });
});

describe('doubt', () => {
  test.each(
    cases(`
      a,b,c | date airport airport2 | add --column origin=b --column destination=c
      date,from,dep airport,to | date airport airport2 airport2 | --column origin=from or --column 'origin=dep airport'
      date,dest,dest,origin | date airport airport2 airport | --column destination=2 or --column destination=3
      date,carrier,dest | date carrier airport | --set origin=VALUE
      date,Origin_Id,Destination_Id | date station station2 | add --kind trips
      date,origin,destination airport id | date airport station | its destinations (destination airport id) are numbers
      bike,start_time,x,y | bike start station station2 | add --column origin=x --column destination=y
      origin,dest,when | airport airport2 date | --column date=when
      origin,dest,flight | airport airport2 key | --column date=flight
      origin,dest,year,M1 | airport airport2 year month | --column month=M1
      origin,dest,month,Jahr | airport airport2 month year | --column year=Jahr
      origin,dest,Quarter | airport airport2 month | not all of month 3
      Bici,Fecha_Retiro,Hora_Retiro,Hora_Retiro | bike date time2 time | add --column start=4 --column end=3
      ItinID,Origin,Dest | bike airport airport2 | DB1B
      year,month,airport,arr_flights,arr_del15 | year month airport bike delay | totals by carrier and airport`),
  )('about %s is refused with its remedy, even under --month', (header, sorts, remedy) => {
    expect(() => plan(header, sorts, { month: '2019-03' })).toThrow(remedy);
  });

  test.each([
    ["it's $(late)", 'delay', "--column 'arrivalDelay=it'\\''s $(late)'"],
    ['late\x1b', 'delay', '--column arrivalDelay=4'],
    ['Delay', 'flag', 'only say yes or no'],
    ['Distancia', 'bike', '--column distance=Distancia:km'],
  ])('about the spare column %j is a warning', (name, sort, warning) => {
    const { warnings, columns } = plan(['date', 'origin', 'dest', name], `date airport airport2 ${sort}`);
    expect([warnings.join(), columns.unused.length]).toEqual([expect.stringContaining(warning), 1]);
  });
});

describe('flags', () => {
  const given = (options) => plan('origin,dest,date,Edad', 'airport airport2 date station', options);

  test.each([
    [{ columns: { date: '' } }, 'flights: origin destination -'],
    [{ set: { origin: 'SFO' } }, 'flights: origin destination date'],
    [{ columns: { origin: '' }, set: { origin: 'SFO' } }, 'flights: - destination date'],
    [{ columns: { origin: '2', destination: 'ORIGIN' } }, 'flights: destination origin date'],
    [{ kind: 'trips' }, 'trips: origin destination date'],
  ])('%j', (options, expected) => {
    expect(fieldsOf(given(options), 3)).toBe(expected);
  });

  test.each([
    [{ columns: { origin: 'orign' } }, 'Its nearest is origin'],
    [{ columns: { distance: '4' } }, 'about a person'],
    [{ set: { distance: 'far' } }, '"far" cannot be its distance'],
    [{ dateFormat: 'MMM yyyy' }, '--date-format does not fit'],
  ])('%j is refused', (options, cause) => {
    expect(() => given(options)).toThrow(cause);
  });

  test('can give a station that would be no airport', () => {
    expect(plan('Start Time,End Station', 'start station', { set: { origin: '42' } }).kind.name).toBe('trips');
  });

  test('never override what the file holds, and say so', () => {
    const { columns, warnings } = given({ set: { year: '2014' } });
    expect(columns.used.map(({ field }) => field)).toEqual(['origin', 'destination', 'date']);
    expect(warnings).toEqual([expect.stringContaining('--set year=2014 was not used where date gives the year')]);
  });
});

test("whatever a header's names become, the result is the same, or a refusal, or a line that names the column", () => {
  const TABLES = cases(`
    FL_DATE,OP_CARRIER,ORIGIN,DEST,DEP_TIME,ARR_DELAY,CANCELLED | date carrier airport airport2 time delay flag
    Year,Month,Origin,Dest,DepDelay | year month airport airport2 delay
    starttime,stoptime,tripduration,start station id,end station id,bikeid | start end seconds station station2 bike
    Bici,Fecha_Retiro,Hora_Retiro,Hora_Arribo,CE_retiro,CE_arribo | bike date time time2 station station2`);
  const WORDS = 'start end origen dep arr airport station id name date time delay min km bike month x 2'.split(' ');
  const name = fc.oneof(
    fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 3 }).map((words) => words.join('_')),
    fc.constantFrom(...TABLES.flatMap(([header]) => header.split(',')), 'Quarter', 'WheelsOff', 'Flights'),
    fc.string({ maxLength: 8 }),
  );
  const renames = fc.array(fc.tuple(fc.nat(), name), { minLength: 1, maxLength: 4 });
  const property = ([original, sorts], changes) => {
    const header = original.split(',');
    for (const [at, text] of changes) header[at % header.length] = text;
    let renamed;
    try {
      renamed = plan(header, sorts, { month: '2019-03' });
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return;
    }
    const [before, after] = [plan(original, sorts), renamed].map((each) => fieldsOf(each, header.length).split(' '));
    const printed = describeColumns(renamed.columns).join('\n');
    for (const [at, text] of header.entries()) {
      if (before[at + 1] !== after[at + 1]) expect(printed).toContain(text.trim() || `column ${at + 1}`);
    }
    // Under no names do a table's dates give way to --month.
    if (/date|start/.test(sorts)) expect(after.join()).toMatch(/\b(date|month)\b/);
  };
  const numRuns = runsOf(400);
  fc.assert(fc.property(fc.constantFrom(...TABLES), renames, property), { seed: 1987, numRuns });
});
