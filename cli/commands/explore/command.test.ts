import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { savedResult, scratchFolder, termes } from '../../test-support.js';

const design = (name: string) => fileURLToPath(new URL(`../../../examples/designs/${name}.yaml`, import.meta.url));

function systemFile(folder: string) {
  const file = join(folder, 'system.yaml');
  writeFileSync(file, 'tasks: [{ name: a }, { name: b }]\nsemaphores: [{ name: s }]\n');
  return file;
}

describe('termes explore', () => {
  it('explores a system without programs on all three kernels, and states its bounds', async () => {
    const out = scratchFolder();
    const args = ['--only', 'semaphore', '--units', '1,3', '--ticks', '1', '--out', out];
    const { status, stdout } = await termes(['explore', systemFile(out), ...args]);
    expect(status).toBe(0);
    expect(stdout).toContain('units 1, 3');
    expect(stdout).toContain('shift law');
    expect(stdout).toMatch(/PASS Complete .*\n.*model, reference, nucleus/);
    expect(savedResult(out, 'explore')).toMatchObject({ ok: true, complete: true });
  });

  it('saves a fault as a scenario in which replay shows it', async () => {
    const out = scratchFolder();
    const { status, stdout } = await termes(['explore', design('lock-order'), '--model-only', '--json', '--out', out]);
    expect(status).toBe(1);
    const replayed = await termes(['replay', JSON.parse(stdout).systems[0].findings[0].file, '--json', '--out', out]);
    expect(replayed.status).toBe(1);
    expect(JSON.parse(replayed.stdout)).toMatchObject({ ok: false, finding: { kind: 'deadlock' } });
    expect(JSON.parse(replayed.stdout).trace.at(-1).running).toBeNull();
  });

  it('shows where a lasso repeats', async () => {
    const { stdout } = await termes(['explore', design('one-row-table'), '--model-only', '--out', scratchFolder()]);
    expect(stdout).toContain('From step 1 to the end, the steps can repeat for ever.');
  });

  it('follows --rules, says that the nucleus is left out, and saves the rules with the fault', async () => {
    const out = scratchFolder();
    const { status, stdout } = await termes([
      'explore',
      design('lock-order-fixed'),
      '--rules',
      'freertos',
      '--out',
      out,
    ]);
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining('The nucleus is left out') });
    const { kernels, systems } = savedResult(out, 'explore');
    expect(kernels).toEqual(['model', 'reference']);
    const replayed = await termes(['replay', systems[0].findings[0].file, '--out', out]);
    expect(replayed.stdout).toMatch(/FreeRTOS.*repeat for ever.*FAULT \(starvation\)/s);
    expect(replayed.stdout).not.toContain('PASS');
  });

  it('shows a lasso that was saved without its programs, as the first release did', async () => {
    const out = scratchFolder();
    const { stdout } = await termes(['explore', design('one-row-table'), '--model-only', '--json', '--out', out]);
    const file = join(out, 'released.json');
    writeFileSync(file, JSON.stringify(JSON.parse(stdout).systems[0].findings[0].scenario));
    const replayed = await termes(['replay', file, '--target', 'model', '--out', out]);
    expect(replayed).toMatchObject({ status: 1, stdout: expect.stringContaining('FAULT (lasso)') });
  });

  it('never says PASS of a run that was cut short', async () => {
    const { status, stdout } = await termes(['explore', '--states', '600', '--model-only', '--out', scratchFolder()]);
    expect(status).toBe(0);
    expect(stdout).toContain('INCOMPLETE Cut short by the --states limit after 600 states');
    expect(stdout).toContain('not run');
    expect(stdout).not.toContain('PASS');
  });

  it.each([
    [[design('lock-order'), '--only', 'task'], 'without programs'],
    [['--ticks', '1'], 'without programs'],
    [['--units', '1,x'], 'whole number'],
    [['--rules', 'freertos'], 'built-in systems'],
    [[design('small-buffer'), '--rules', 'threadx'], 'IT exchanges'],
    [['missing.yaml'], 'missing.yaml'],
  ])('refuses %j', async (args, cause) => {
    const { status, stderr } = await termes(['explore', ...args, '--out', scratchFolder()]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
