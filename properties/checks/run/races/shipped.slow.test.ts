// The programs that we ship have no races and earn no warnings.

import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildExchange, simulate } from '../../../../examples/exchange/simulate.js';
import { buildWithMonitor } from '../../../../impl/monitor/build.js';
import { buildWithNice } from '../../../../impl/nice/build.js';
import { buildImage } from '../../../../impl/nucleus/build/build.js';
import { readSystem } from '../../../harness/formats/index.js';
import { agentsImage, perform, plugIn } from '../../monitor/test-support.js';
import { runOnBus } from '../../nice/run-boards.js';
import { Run } from '../run.js';

const CLEAN = { ok: true, races: [], warnings: [] };
const request = (file, ...files) => ({ system: { file, ...readSystem(file) }, files });

it.each([
  ['examples/hello/system.yaml', 'examples/hello/hello.asm'],
  ['examples/relay/relay.yaml', 'examples/relay/relay.obj'],
])('%s, with the monitor and without, wherever the ticks fall', (system, program) => {
  for (const image of [buildImage, buildWithMonitor].map((build) => build(request(system, program)))) {
    for (let seed = 0; seed < 40; seed++) {
      const run = new Run(image, { races: true, seed });
      run.runTicks(20);
      expect(run.result()).toMatchObject(CLEAN);
    }
  }
});

it.each([5, 1000])('the telephone exchange at a load of %i', (load) => {
  expect(simulate(buildExchange(), { seed: 1, load, seconds: 2, races: true }).run).toMatchObject(CLEAN);
});

it('NICE on a bad bus', () => {
  const images = ['caller', 'directory'].map((name) => {
    const folder = `examples/nice/${name}`;
    const sources = readdirSync(folder).filter((file) => file.endsWith('.asm'));
    return buildWithNice(request(`${folder}/system.yaml`, ...sources.map((file) => `${folder}/${file}`)));
  });
  for (let seed = 0; seed < 8; seed++) {
    const { stations } = runOnBus(images, { seconds: 3, noise: 10 * seed, seed, races: true, onLine: () => {} });
    for (const { run } of stations) expect(run).toMatchObject(CLEAN);
  }
});

it('the monitor while it carries out orders', () => {
  const image = agentsImage();
  const target = plugIn(image, new Run(image, { races: true }));
  perform(target.run, image, []);
  for (const order of ['suspend', 'resume', 'suspend', 'resume'] as const)
    expect(target.client.order(order, 2)).toBe('ok');
  target.client.read(0x8000, 256);
  expect(target.run.result()).toMatchObject({ ok: true, races: [], usage: { signals: 4 } });
});
