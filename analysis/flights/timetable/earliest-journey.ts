/** Earliest arrival through a timetable, in rounds that each allow one more leg. All times are on one clock. */

export interface Leg {
  source: number;
  target: number;
  departs: number;
  arrives: number;
}

export interface JourneyQuestion {
  source: number;
  target: number;
  /** The first leg leaves at this time or later. */
  after: number;
  /** The least time between an arrival and the next departure. */
  connection: number;
}

/** Of the journeys that arrive first, one with the fewest legs, and of those the one that leaves last. Else null. */
export function earliestJourney<Flight extends Leg>(
  legs: readonly Flight[],
  question: JourneyQuestion,
): Flight[] | null {
  const best = earliestArrival(legs, question);
  if (!best) return null;

  // Backwards from the arrival: round k finds, for each node, the last leg from which k + 1 legs are in time.
  const rounds: Map<number, Flight>[] = [];
  let deadlines = new Map([[question.target, best.arrives]]);
  while (rounds.length < best.legs) {
    const latest = new Map<number, Flight>();
    for (const leg of legs) {
      if (leg.arrives > (deadlines.get(leg.target) ?? -Infinity)) continue;
      if (leg.departs > (latest.get(leg.source)?.departs ?? -Infinity)) latest.set(leg.source, leg);
    }
    rounds.push(latest);
    deadlines = new Map([...latest].map(([node, leg]) => [node, leg.departs - question.connection]));
  }
  const journey: Flight[] = [];
  for (const latest of rounds.reverse()) {
    const leg = latest.get(journey.at(-1)?.target ?? question.source);
    if (!leg) throw new Error('The search backwards lost the journey that the search forwards found.');
    journey.push(leg);
  }
  return journey;
}

function earliestArrival(
  legs: readonly Leg[],
  { source, target, after, connection }: JourneyQuestion,
): { arrives: number; legs: number } | null {
  let best: { arrives: number; legs: number } | null = null;
  const ready = new Map([[source, after]]);
  for (let round = 1, improved = new Map(ready); improved.size > 0; round++) {
    const starts = improved;
    improved = new Map();
    for (const leg of legs) {
      if (leg.departs < (starts.get(leg.source) ?? Infinity) || leg.arrives >= (best?.arrives ?? Infinity)) continue;
      if (leg.target === target) best = { arrives: leg.arrives, legs: round };
      else if (leg.arrives + connection < (ready.get(leg.target) ?? Infinity)) {
        ready.set(leg.target, leg.arrives + connection);
        improved.set(leg.target, leg.arrives + connection);
      }
    }
  }
  return best;
}
