import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { machinesSection } from '../../page/machines.js';
import type { Section } from '../../page/page.js';
import { sometimesSection } from '../../page/sometimes.js';
import { sourceSection } from '../../page/source.js';
import type { CheckReport, PageContext } from '../index.js';
import { callsSection } from './calls.js';
import { hasSearched, verifyCheck, verifyMeasures } from './findings.js';
import { furtherFaultsSection } from './further-faults.js';
import { growthSection } from './growth.js';
import { rulesSection } from './rules.js';

export const verify: CheckReport<VerifyResult> = {
  verdict: verifyCheck,
  measures: (result, nucleus) => verifyMeasures({ ...result, coverage: { ...result.coverage, nucleus } }),
  sections,
};

async function sections(result: VerifyResult, context: PageContext): Promise<Section[]> {
  const further = furtherFaultsSection(result, context.playSaved);
  if (!hasSearched(result)) return further ? [further] : [];
  const { measures, nucleus } = context;
  const charts =
    result.rules && context.drawCharts ? await context.drawCharts(result.rules, result.coverage.model) : context.charts;
  return [
    further,
    machinesSection(charts, result.coverage.model),
    rulesSection(
      context.rules,
      charts.drawings.map(({ chart }) => chart),
      result.coverage.model,
    ),
    callsSection(result),
    sometimesSection(result),
    growthSection(result, measures),
    nucleus && sourceSection(nucleus.coverage, nucleus.withRaces),
  ].filter((section) => section !== undefined);
}
