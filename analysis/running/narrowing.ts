import { describeMonths } from '../../model/calendar/month.ts';
import { UnsupportedError } from '../../model/errors.ts';
import { endsOf } from '../../model/network/routes.ts';
import type { Analysis, ParameterValues } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { parseRouteFilter, WHERE_ON_ROUTES } from '../languages/where/filters.ts';

/** Gives `--where` to an analysis that looks at nothing but the network, unless it has one of its own. */
export function narrowable<Entry extends Analysis>(analysis: Entry): Entry {
  if (analysis.parameters.some(({ name }) => name === 'where')) return analysis;
  const narrowing: Pick<Analysis, 'parameters' | 'check' | 'load'> = {
    parameters: [...analysis.parameters, WHERE_ON_ROUTES],
    check(parameters, addedFields) {
      analysis.check?.(parameters, addedFields);
      parseRouteFilter(parameters, addedFields);
    },
    async load(kind) {
      const module = await analysis.load(kind);
      return {
        compute: (data, parameters, options) => module.compute(narrowed(data, parameters), parameters, options),
      };
    },
  };
  return { ...analysis, ...narrowing };
}

/** The period with only the routes that `--where` keeps and their places. So are the periods that it is compared with. */
function narrowed(data: PeriodData, parameters: ParameterValues): PeriodData {
  if (parameters.where === undefined) return data;
  return {
    ...data,
    async network() {
      const { filteredNetwork } = await import('../languages/where/on-routes.ts');
      const { places, routes } = await filteredNetwork(data, parameters);
      if (routes.length === 0) throw new UnsupportedError(`Nothing in ${describeMonths(data.months)} meets --where.`);
      const served = new Set(endsOf(routes));
      return { places: places.filter(({ code }) => served.has(code)), routes };
    },
    other: async (period) => narrowed(await data.other(period), parameters),
    async previous() {
      const earlier = await data.previous();
      return earlier && narrowed(earlier, parameters);
    },
  };
}
