import { expect, it } from 'vitest';
import { assembleNucleus } from '../../../impl/nucleus/sources.js';
import { EQUIVALENCES, mechanicalMutants } from './mechanical.js';
import { slipsOf } from './operators.js';
import { chosenMutants, sampleOfMutants } from './selection.js';
import { applyChanges } from './source.js';

const MUTANTS = mechanicalMutants();
const ids = (mutants: readonly { id: string }[]) => mutants.map(({ id }) => id);

it.each([
  ['RET', []],
  ['JNZ LK_OK', ['JZ LK_OK']],
  ['RC', ['RNC']],
  ['CMP M', ['CMP L']],
  ['MOV A,B', ['MOV C,B', 'MOV A,C']],
  ['INX H', ['DCX H', 'INX D']],
  ['CPI 2', ['CPI 2 + 1', 'CPI 2 - 1']],
  ['LXI H,0', ['LXI D,0', 'LXI H,0 + 1', 'LXI H,0 - 1']],
])('%s is dropped, or becomes one of %j', (instruction, others) => {
  expect(slipsOf(instruction).map((slip) => slip.instruction)).toEqual([undefined, ...others]);
});

it('every module has mutants, and so have the body of a macro, its calls and repeated blocks', () => {
  const { core, managers } = assembleNucleus();
  const files = new Set(MUTANTS.map(({ changes }) => changes[0].file));
  expect(files).toEqual(new Set(['calls.inc', ...[...core, ...managers].map(({ file }) => file)]));
  const descriptions = MUTANTS.map(({ description }) => description);
  expect(descriptions).toContain('drop LOCK');
  expect(descriptions).not.toContain('drop REPT 4');
  expect(chosenMutants(['lock+1:drop']).mechanical).toMatchObject([{ description: 'drop DAD SP' }]);
});

it('there are thousands, each with an id and a change of its own', () => {
  expect(MUTANTS.length).toBeGreaterThan(2000);
  expect(new Set(ids(MUTANTS)).size).toBe(MUTANTS.length);
  expect(new Set(MUTANTS.map(({ changes }) => JSON.stringify(changes))).size).toBe(MUTANTS.length);
});

it.each([
  ['TSRESM+0:hoist1', 'LDAX B / LOCK'],
  ['SFSEND+4:hoist3', 'LXI H,SEMAPHORE_COUNT / DAD B / MOV A,M / LOCK / LXI H,SEMAPHORE_COUNT / DAD B'],
  ['ITTSIW+5:hoist2', 'MOV A,M / DCR M / DI'],
  ['LK_OWE+0:split', 'PUSH PSW / MOV A,L / STA TICKS_OWED / EI / NOP / DI / MOV A,H / STA TICKS_OWED + 1 / POP PSW'],
  ['SCH_TICK+1:carry', 'INR L'],
  ['SF_TAKE+8:signed', 'RM'],
  ['SF_RELEASE+0:widen', 'DI / LDAX B'],
  ['LK_BLOCK+2:widen', 'DI / XRA A / LHLD CALLER_SP'],
  ['WT_END_FIRST+2:unsaved', 'CALL WT_END'],
])('%s becomes %s', (id, after) => {
  expect(MUTANTS.find((mutant) => mutant.id === id)?.changes[0].after.join(' / ')).toBe(after);
});

it('a slip differs in one line, and the others keep their numbers', () => {
  const own = assembleNucleus().sources;
  for (const { changes } of sampleOfMutants(1, 40).mechanical) {
    const [{ file, line, before: replaced, after: put }] = changes;
    if (replaced.length > 1 || put.length > 1) continue;
    const [before, after] = [own[file], applyChanges(changes)[file]].map((text) => text.split('\n'));
    expect(after.flatMap((text, index) => (text === before[index] ? [] : [index + 1]))).toEqual([line]);
  }
});

it('a sample follows from its seed', () => {
  const sample = (seed: number) => ids(sampleOfMutants(seed, 300).mechanical);
  expect(new Set(sample(1)).size).toBe(300);
  expect(sample(1)).toEqual(sample(1));
  expect(sample(1)).not.toEqual(sample(2));
});

it('equivalents.json names only mutants that there are, each once', () => {
  const recorded = EQUIVALENCES.flatMap(({ mutants }) => Object.entries(mutants));
  const found = chosenMutants(['equivalent']).mechanical.map(({ id, description }) => [id, description]);
  expect(recorded.toSorted()).toEqual(found.toSorted());
});
