import type { MechanicalResult, MutateResult, NamedResult } from '../../../properties/checks/mutation/result.js';
import { type Content, type Markup, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { badge, card, coverageBadge, facts, table } from '../../page/parts.js';
import { counted, grouped, percent } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport } from '../index.js';
import { effort } from './text.js';

export const mutate: CheckReport<MutateResult> = { verdict, sections: (result) => [mutantsSection(result)] };

function verdict({ ok, seconds, total, killed, survivors, named }: MutateResult): Check {
  const namedSurvivors = named.filter(({ kill }) => kill === undefined);
  const parts = [
    total > 0 && `${grouped(killed)} of ${counted(total, 'mechanical mutant')} (${percent(killed, total)})`,
    named.length > 0 && `${named.length - namedSurvivors.length} of ${counted(named.length, 'named fault')}`,
  ];
  const summary = `The harness killed ${parts.filter(Boolean).join(' and ')}.`;
  const common = { command: 'mutate', section: 'mutants', seconds, summary };
  if (ok) return { ...common, outcome: 'held' };
  const detail = [...namedSurvivors, ...survivors]
    .map(({ id, description }) => `Survived: ${id}: ${description}`)
    .join('\n');
  return { ...common, outcome: 'fault', detail };
}

export function mutantsSection(result: MutateResult): Section {
  const { seed, battery, population, total, killed, threshold, survivors, mutants, named } = result;
  const figures = facts([
    total > 0 && ['Score', `${percent(killed, total)}: ${grouped(killed)} of ${grouped(total)} killed`],
    ['Needed', percent(threshold, 1)],
    ['Mechanical mutants that exist', grouped(population)],
    ['Seed', seed],
    ['Each faced', `${counted(battery.steps, 'step')} and ${counted(battery.injections, 'injection')}`],
  ]);
  const namedKilled = named.filter(({ kill }) => kill).length;
  return {
    id: 'mutants',
    title: 'Mutants',
    lead: 'Faults were planted in the nucleus to score the checks. A mutant that behaves like the nucleus itself counts as a survivor too.',
    body: markup`${card('Mutation score', markup`${figures}${total > 0 && byOperator(mutants)}`)}
      ${survivors.length > 0 && card(markup`Survivors <small>${survivors.length}</small>`, survivorTable(survivors))}
      ${named.length > 0 && card(markup`Faults reported in other kernels ${coverageBadge(namedKilled, named.length, 'killed')}`, namedTable(named))}`,
  };
}

function byOperator(mutants: readonly MechanicalResult[]): Markup {
  const operators = [...new Set(mutants.map(({ operator }) => operator))];
  return table<string>(
    'Mutants by operator',
    [
      { title: 'operator', cell: (operator) => operator },
      ...['verify', 'races', 'timing', 'prove', undefined].map((by) => ({
        title: by ? `killed by ${by}` : 'survived',
        numeric: true,
        cell: (operator: string): string =>
          grouped(mutants.filter((mutant) => mutant.operator === operator && mutant.kill?.by === by).length),
      })),
    ],
    operators,
  );
}

function survivorTable(survivors: readonly MechanicalResult[]): Markup {
  const unexplainedFirst = survivors.toSorted((a, b) => Number(Boolean(a.equivalent)) - Number(Boolean(b.equivalent)));
  const why = ({ equivalent, error }: MechanicalResult): Content => {
    if (error) return markup`${badge('bad', 'the harness failed')} ${error}`;
    return equivalent ? markup`<p class="sentence">Equivalent: ${equivalent}</p>` : badge('missed', 'not explained');
  };
  return table<MechanicalResult>(
    'Survivors',
    [
      { title: 'where', cell: ({ file, line }) => markup`<code>${file}:${line}</code>` },
      { title: 'change', cell: ({ description }) => markup`<code>${description}</code>` },
      { title: 'why it survives', cell: why },
    ],
    unexplainedFirst,
  );
}

function namedTable(named: readonly NamedResult[]): Markup {
  return table<NamedResult>(
    'Named mutants',
    [
      {
        title: 'fault',
        cell: ({ description, project, adapted }) =>
          markup`<p class="sentence">${description} <small>${adapted ? 'adapted from' : 'as in'} ${project}</small></p>`,
      },
      { title: 'killed by', cell: ({ kill }) => kill?.by ?? badge('bad', 'survived') },
      { title: 'after', numeric: true, cell: ({ kill }) => kill && effort(kill) },
      { title: 'shrunk to', numeric: true, cell: ({ kill }) => kill?.shrunk },
    ],
    named,
  );
}
