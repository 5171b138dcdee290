import type { Logger, NativeConnection } from '@temporalio/worker';
import { messageOf } from '../model/errors.ts';
import { SEARCH_ATTRIBUTES } from '../model/exchange/workflow-ids.ts';

const KEYWORD = 2;
const NAMES = Object.values(SEARCH_ATTRIBUTES);

/** Adds the search attributes that the namespace lacks, and says whether it now has them all. */
export async function registerSearchAttributes(
  connection: NativeConnection,
  namespace: string,
  logger: Logger,
): Promise<boolean> {
  // A query proves that they are usable, also where the operator service is closed, as on Temporal Cloud.
  const query = NAMES.map((name) => `${name} = 'none'`).join(' AND ');
  const usable = (): Promise<boolean> =>
    connection.workflowService.countWorkflowExecutions({ namespace, query }).then(
      () => true,
      () => false,
    );
  if (await usable()) return true;
  try {
    const { customAttributes } = await connection.operatorService.listSearchAttributes({ namespace });
    const missing = NAMES.filter((name) => !(name in customAttributes));
    if (missing.length > 0) {
      await connection.operatorService.addSearchAttributes({
        namespace,
        searchAttributes: Object.fromEntries(missing.map((name) => [name, KEYWORD])),
      });
    }
    return true;
  } catch (error) {
    if (await usable()) return true;
    logger.warn(`Workflows will run without search attributes. To have them, add ${NAMES.join(', ')} as Keyword.`, {
      error: messageOf(error),
    });
    return false;
  }
}
