import { airports, stations } from './airports.ts';
import type { Analysis } from './analysis.ts';
import { betweenness } from './betweenness.ts';
import { changes } from './changes.ts';
import { cheapest } from './cheapest.ts';
import { closure } from './closure.ts';
import { communities } from './communities.ts';
import { components } from './components.ts';
import { cores } from './cores.ts';
import { degree } from './degree.ts';
import { delays } from './delays.ts';
import { flights } from './flights.ts';
import { hops } from './hops.ts';
import { indirect } from './indirect.ts';
import { itinerary } from './itinerary.ts';
import { knockOn } from './knock-on.ts';
import { motif } from './motif.ts';
import { pagerank } from './pagerank.ts';
import { paths } from './paths.ts';
import { quality } from './quality.ts';
import { routes } from './routes.ts';
import { summary } from './summary.ts';
import { triangles } from './triangles.ts';
import { balance } from './trips/balance.ts';
import { demand } from './trips/demand.ts';
import { fleet } from './trips/fleet.ts';
import { tripTypes } from './trips/trip-types.ts';
import { trips } from './trips/trips.ts';

/** Every command loads this list, so an analysis imports a heavy library only when it runs. */
export const CATALOG: readonly Analysis[] = [
  summary,
  airports,
  routes,
  flights,
  delays,
  degree,
  pagerank,
  triangles,
  components,
  hops,
  paths,
  cheapest,
  motif,
  indirect,
  betweenness,
  cores,
  communities,
  closure,
  itinerary,
  knockOn,
  changes,
  stations,
  trips,
  demand,
  tripTypes,
  fleet,
  balance,
  quality,
];
