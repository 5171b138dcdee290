/** What a program can tell errors apart by. docs/client.md lists them with their facts, and none may change. */
export type ErrorCode =
  | 'usage'
  | 'bad-input'
  | 'unsupported'
  | 'nothing-loaded'
  | `no-such-${'dataset' | 'month' | 'delivery' | 'run' | 'result' | 'job' | 'schedule' | 'check' | 'object'}`
  | 'would-miscount'
  | 'limit'
  | 'statement-failed'
  | 'job-failed'
  | 'needs-attention'
  | 'damaged'
  | 'newer-format'
  | 'changed-meanwhile'
  | 'refused-by-server'
  | 'cannot-write'
  | 'set-up'
  | 'declined';

export type ErrorFacts = Readonly<Record<string, string | number | null | readonly string[]>>;

/** What crosses to another process of an error, beside its message. */
export interface Coded {
  code: ErrorCode;
  facts: ErrorFacts;
}

/**
 * A failure that the user can understand and act on. Its message names the subject, the cause and what to do next,
 * and is shown without a stack trace. Trying again unchanged does not help, so a stage never retries one.
 */
export class FlightgraphError extends Error implements Coded {
  override name = 'FlightgraphError';

  constructor(
    message: string,
    readonly code: ErrorCode,
    readonly facts: ErrorFacts = {},
  ) {
    super(message);
  }
}

export function codedOf(error: unknown): Coded | undefined {
  return error instanceof FlightgraphError ? { code: error.code, facts: error.facts } : undefined;
}

/** Whether someone only asked for the wrong thing. They are told so, and it needs no operator. */
export function isMistake(code: ErrorCode | undefined): boolean {
  return code === 'usage' || code === 'nothing-loaded' || code === 'no-such-object';
}

/** The call itself is wrong: a bad flag, argument or setting. The command exits with status 2. */
export class UsageError extends FlightgraphError {
  override name = 'UsageError';

  constructor(message: string, facts?: ErrorFacts) {
    super(message, 'usage', facts);
  }
}

/** A delivered file cannot be read. */
export class InputError extends FlightgraphError {
  override name = 'InputError';

  constructor(
    readonly file: string,
    readonly reason: string,
    readonly remedy: string,
  ) {
    super(`${file}: ${reason}. ${remedy}.`, 'bad-input', { file, reason, remedy });
  }
}

/** The load that a stage works on was abandoned or replaced, so the month has to be planned again. */
export class LoadGoneError extends FlightgraphError {
  override name = 'LoadGoneError';

  constructor(message: string) {
    super(message, 'changed-meanwhile');
  }
}

/** The data lacks something that an analysis needs. The archive lists the analysis as skipped. */
export class UnsupportedError extends FlightgraphError {
  override name = 'UnsupportedError';

  constructor(message: string) {
    super(message, 'unsupported');
  }
}

/** A service failed or refused. It is retried for at most `retryForMs`: 0 where only an operator can mend the cause. */
export class ServiceError extends Error {
  readonly code: string | undefined;
  readonly retryForMs: number;

  constructor(message: string, options: { cause?: unknown; code?: string; retryForMs?: number } = {}) {
    super(message, options);
    this.code = options.code;
    this.retryForMs = options.retryForMs ?? Number.MAX_SAFE_INTEGER;
  }
}

/** The longest that it is worth trying again after an error. A mistake in the code would only be made again. */
export function patienceFor(error: unknown): number {
  if (error instanceof ServiceError) return error.retryForMs;
  return [TypeError, RangeError, ReferenceError].some((bug) => error instanceof bug) ? 0 : Number.MAX_SAFE_INTEGER;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && error.message === '') return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or driver error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof FlightgraphError) return undefined;
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Whether Node refused a server's certificate: its authority is unknown, it has expired, or it names another host. */
export function isUntrustedCertificate(error: unknown): boolean {
  return /^(?!ERR_SSL_).*(CERT|UNABLE_TO_VERIFY)/.test(codeOf(error) ?? '');
}

/** A stored record, or null once `onUnreadable` has been told why there is none. */
export async function readOr<T>(reading: Promise<T>, onUnreadable?: (problem: string) => unknown): Promise<T | null> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof FlightgraphError)) throw error;
    onUnreadable?.(error.message);
    return null;
  }
}
