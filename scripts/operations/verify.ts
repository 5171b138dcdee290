import type { SettingProblem } from '../../infra/check-settings.ts';
import { datasetFlag } from '../../model/dataset.ts';
import { type Checked, type Finding, type FindingRow, nothingChecked } from '../../model/verification/finding.ts';
import { scratchOf } from '../../stores/stores.ts';
import { shellWord } from '../../util/words.ts';
import { verifyDataset } from '../../verification/dataset.ts';
import { checkServices } from './check-services.ts';
import { periodOf } from './options.ts';
import type { Session } from './session.ts';

export interface Verification {
  ok: boolean;
  findings: FindingRow[];
  checked: Checked;
}

/** Checks the services, and then that all that is stored of the dataset agrees. It changes nothing. */
export async function verify(
  session: Session,
  options: { period?: string },
  problems: readonly SettingProblem[] = [],
): Promise<Verification> {
  const { dataset, settings, listener } = session;
  const period = periodOf(options.period);
  const { findings, ...services } = await checkServices(session, problems);
  const checked = nothingChecked();
  try {
    const found = await verifyDataset(
      {
        ...services,
        dataset,
        checked,
        scratch: scratchOf(settings.home),
        onProgress: (step) => listener.onProgress([step]),
      },
      period,
    );
    const all = [...findings, ...found.map((finding) => rowOf(finding, dataset))];
    return { ok: all.length === 0, findings: all, checked };
  } finally {
    listener.onProgress([]);
  }
}

function rowOf({ mend, ...finding }: Finding, dataset: string): FindingRow {
  const commands = mend.map((words) => `flightgraph ${words.map(shellWord).join(' ')}${datasetFlag(dataset)}`);
  return { ...finding, command: commands.join(' && ') || null };
}
