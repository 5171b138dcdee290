import { TextError } from '../analysis/languages/cursor.ts';
import { codedOf, FlightgraphError, messageOf, ServiceError, UsageError } from '../model/errors.ts';
import type { Fault } from './protocol.ts';

type Status = 400 | 401 | 403 | 404 | 413 | 422 | 500 | 503 | 504;

/** An error whose HTTP status is settled. */
export class Refusal extends Error {
  constructor(
    readonly status: Status,
    message: string,
    readonly details: Omit<Fault, 'error'> = {},
  ) {
    super(message);
  }
}

/** Wrong usage, for which the command exits with 2, is a 400. A question that the data cannot answer is a 422. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof TextError) {
    const { subject, offset, problem } = error;
    return new Refusal(400, error.message, {
      ...codedOf(error),
      at: { parameter: subject === '--where' ? 'where' : 'pattern', offset, problem },
    });
  }
  if (error instanceof FlightgraphError)
    return new Refusal(error instanceof UsageError ? 400 : 422, error.message, codedOf(error));
  return new Refusal(error instanceof ServiceError ? 503 : 500, messageOf(error));
}
