/** Runs a waiting workflow's failed stage again. */
export const RETRY_SIGNAL = 'retry';

/** Tells a month's workflow that the ledger has changed. */
export const REPLAN_SIGNAL = 'replan';

/** Answered with the workflow's WorkflowStage. */
export const STAGE_QUERY = 'stage';
