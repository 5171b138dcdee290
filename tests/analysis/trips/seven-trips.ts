import { periodOfTrips } from '../../stores/scans/parquet.ts';

// A hundredth of a degree along a meridian is 1,112 m.
export const details = {
  '7756.1': { name: 'South', latitude: 40, longitude: -74 },
  '7756.10': { name: 'Middle', latitude: 40.01, longitude: -74 },
  hb1: { name: 'North', latitude: 40.05, longitude: -74 },
};
export const trip = (start, seconds, bike, origin, destination) => ({
  month: '2024-01',
  start,
  seconds,
  bike,
  origin,
  destination,
});
export const TRIPS = [
  trip('2024-01-01 06:00:00', 600, '1', '7756.1', '7756.10'),
  trip('2024-01-01 09:59:59', 300, '1', '7756.1', '7756.10'),
  trip('2024-01-06 10:00:00', 1200, '2', '7756.10', '7756.10'),
  trip('2024-01-07 19:59:00', 86_400, '2', '7756.10', 'hb1'),
  trip('2024-01-08 20:00:00', 86_401, '3', 'hb1', '7756.1'),
  trip('2024-01-20 05:59:59', -60, '3', 'hb1', '7756.1'),
  trip('2023-12-31 23:50:00', 900, null, 'hb1', null),
];
export const openPeriod = () => periodOfTrips(TRIPS, { details });
