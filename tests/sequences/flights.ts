// A made-up file says what it has of each month: the flights 1 to `count` of each of its `carriers`, on each of its `days`.
// A `correction` gives them other delays.

export const textOf = ({ days, count, carriers, correction }) => JSON.stringify({ days, count, carriers, correction });

export const flightsOf = ({ days, count, carriers }) =>
  days.flatMap((day) =>
    carriers.flatMap((carrier) => Array.from({ length: count }, (_, at) => `${day} ${carrier}${at + 1}`)),
  );

/** The flights that the rows of these texts have between them. */
export const flightsInTexts = (texts) => new Set(texts.flatMap((text) => flightsOf(JSON.parse(text))));
