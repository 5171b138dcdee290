/** The `type` of a failure in Temporal. Histories hold these, so none can change. */
export const FAILURE_TYPES = {
  /** An error that may pass, and that has lasted longer than `retryForMs`. */
  transient: 'TransientError',
  /** The activity took its worker down with it, again and again. */
  stalled: 'Stalled',
  /** The name of LoadGoneError. */
  loadGone: 'LoadGoneError',
  /** A workflow was started with an input that its schema refuses. */
  badRequest: 'BadRequest',
  /** A workflow gave up on a stage. */
  stageFailed: 'StageFailed',
  /** A workflow came to its end, and some of its months failed. The failure's detail is the outcome. */
  someFailed: 'SomeFailed',
} as const;

/** Whether trying again with nothing changed cannot help. A failure with no type is a timeout, which may pass. */
export function isPermanent(type: string | null | undefined): boolean {
  return typeof type === 'string' && type !== FAILURE_TYPES.transient && type !== FAILURE_TYPES.stalled;
}
