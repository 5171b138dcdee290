// Rows of totals are never counted as single flights, and never twice.
import { describe, expect, it } from 'vitest';
import { file, lines, read, refusal } from '../reading.ts';

const march = { month: '2022-03' };
const flightsOf = ({ months }) => months.reduce((sum, { flights }) => sum + flights, 0);

describe('a count under another name', () => {
  it.each([
    ['ops', lines('id,origin,dest,ops', '1,GRU,GIG,812', '2,GIG,GRU,799')],
    ['flights_logged', lines('origin,dest,mean_seats,flights_logged', 'LHR,JFK,280,812', 'LHR,JFK,281,799')],
    ['vols', lines('date,origin,dest,aircraft,vols', '2022-03-01,ORY,NCE,A320,812', '2022-03-02,ORY,NCE,A320,799')],
    ['n', lines('date,origin,dest,arr_delay,n', '2022-03-01,ORD,LAX,4,812', '2022-03-02,ORD,LAX,5,799')],
    ['flights', lines('flight_number,origin,dest,flights', '12,ORD,LAX,812', '14,ORD,LAX,799')],
  ])('%s is refused with the flags that settle it', async (name, text) => {
    expect(await refusal(text, march)).toContain(
      `--column flights=${name}. If each row is one flight, add --column flights=.`,
    );
    expect(flightsOf(await read(text, { ...march, columns: { flights: name } }))).toBe(1611);
    expect(flightsOf(await read(text, { ...march, columns: { flights: '' } }))).toBe(2);
  });

  it('is read beside a mean delay, which is left out', async () => {
    const { rows } = await read(lines('date,origin,dest,flights,arr_delay', '2024-01-01,ORD,LAX,21,5.5'));
    expect(rows).toEqual([{ date: '2024-01-01', origin: 'ORD', destination: 'LAX', flights: 21 }]);
  });

  it('is not suspected in rows that are plainly single', async () => {
    const text = lines('date,origin,dest,arr_delay,fare', '2024-01-01,ORD,LAX,4,310', '2024-01-02,ORD,LAX,-2,280');
    expect(flightsOf(await read(text))).toBe(2);
  });
});

it.each([
  [lines('year,month,origin,dest,passengers', '2024,1,ORD,LAX,500'), 'totals of passengers'],
  [lines('year,month,origin,dest,flights', '2024,1,ORD,LAX,2.5', '2024,1,LAX,ORD,3.5'), 'not whole numbers'],
  [lines('origin,dest,Jan 2023,Feb 2023', 'AMS,LHR,300,270'), 'a column for each month or day: Jan 2023, Feb 2023'],
])('totals with no number of flights are refused: %#', async (text, cause) => {
  expect(await refusal(text)).toContain(cause);
});

describe('subtotals', () => {
  const totals = (...rows) => lines('airline,origin,dest,aircraft,flights', ...rows);
  const plain = ['QF,SYD,MEL,B738,40', 'VA,SYD,MEL,B738,30', 'QF,MEL,SYD,B738,41', 'QF,MEL,BNE,A332,9'];

  it.each([
    ['a carrier', ['All Airlines,SYD,MEL,B738,70', 'All Airlines,MEL,SYD,B738,41']],
    ['an empty carrier', [',SYD,MEL,,70', ',MEL,SYD,,41']],
    ['places', ['QF,MEL,All Ports,,50', 'All Airlines,All Ports,All Ports,,500']],
    ['the code ALL', ['QF,MEL,ALL,,50', 'QF,SYD,ALL,,40']],
    ['a column that is not read', ['QF,SYD,MEL,All types,40', 'QF,MEL,BNE,Total,9']],
  ])('by %s are left out, and accounted for', async (_, rows) => {
    const reading = await read(totals(...rows.slice(0, 1), ...plain, ...rows.slice(1)), march);
    expect([flightsOf(reading), reading.report]).toMatchObject([120, { read: 6, accepted: 4, repeated: 2 }]);
    expect(reading.guesses).toContain('Left out 2 subtotals');
  });

  it.each([
    ['an airline whose name starts with All', [...plain, 'All Nippon Airways,SYD,MEL,B789,70'], 190],
    ['the airport of Albenga', [...plain, 'QF,MEL,ALL,B738,3'], 123],
    ['a table that has only the total', ['All Airlines,SYD,MEL,B738,70', 'All Airlines,MEL,SYD,B738,41'], 111],
  ])('do not take in %s', async (_, rows, flights) => {
    expect(flightsOf(await read(totals(...rows), march))).toBe(flights);
  });

  it('that the other rows do not add up to are refused', async () => {
    expect(await refusal(totals(...plain, 'All Airlines,SYD,MEL,B738,95'), march)).toContain(
      '"All Airlines" look like subtotals',
    );
  });

  it('leave a rejected row its own line', async () => {
    const { rejects } = await read(totals('All Airlines,SYD,MEL,B738,70', ...plain, 'QF,,MEL,B738,1'), {
      ...march,
      maxRejects: 50,
    });
    expect(rejects).toMatchObject([{ line: '7', text: 'QF,,MEL,B738,1' }]);
  });
});

it('holds a month whose totals come beside their own flights', async () => {
  const parts = [
    file(lines('origin,dest,flights', 'ORD,LAX,2'), 'sums.csv'),
    file(lines('origin,dest', 'ORD,LAX', 'ORD,LAX')),
  ];
  expect((await read(parts, march)).months[0].overlap).toBe(
    'sums.csv has totals of 1 route whose single flights are in flights.csv',
  );
});

it('reads a count of people, and a month with its year', async () => {
  const { months, rows } = await read(
    lines('Month,Year,Origin,Destination,Flights,Passenger_Trips', 'Mar-22,2022,SYD,MEL,50,6500'),
  );
  expect([months[0].month, rows[0].passengers]).toEqual(['2022-03', 6500]);
});
