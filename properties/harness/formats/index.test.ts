import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchFile, scratchFolder } from '../../../cli/test-support.js';
import { InputError } from '../../../model/vocabulary/index.js';
import { formatScenario, parseScenario, parseSystem, readScenario, readSystem } from './index.js';
import { MAX_FILE_BYTES, MAX_STEPS } from './limits.js';

const saved = (content: string | Uint8Array) => scratchFile('in.yaml', content);

/** The line, the cause and the remedy, as one text. */
function refusal(read: (file: string) => unknown, file: string): string {
  try {
    read(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.position?.file).toBe(file);
    return `${error.position?.line}: ${error.reason} / ${error.remedy}`;
  }
  return 'accepted';
}

const SYSTEM = 'system: { tasks: [{ name: Boss }], semaphores: [{ name: pool }] }\n';
const SCENARIO = `${SYSTEM}steps:\n  - { op: SF$SEND, semaphore: pool, units: 31 }\n`;
const SEND = { op: 'SF$SEND', semaphore: 'pool', units: 31 };

describe('a system', () => {
  it('gets every default', () => {
    expect(readSystem(saved('tasks: [{ name: a }]\nsemaphores:\nclock: null')).system).toStrictEqual({
      priorities: 1,
      table: [0],
      timeChains: 1,
      clock: 0,
      tasks: [{ name: 'a', priority: 0, maxPriority: 0 }],
      semaphores: [],
      segments: [],
      mailboxes: [],
      exchanges: [],
    });
  });

  it('may come from a scenario file', () => {
    expect(readSystem(saved(SCENARIO)).system).toEqual(readScenario(saved(SCENARIO)).system);
  });

  it("keeps the builder's keys apart", () => {
    const { system, deployment } = readSystem(
      saved(`{ tickMs: 2.5, interrupts: { rst65: RX }, segments: [{ name: g, size: 10H }],
        tasks: [{ name: a, entry: GO, params: [0FFH, FFH], stack: }],
        exchanges: [{ name: x, size: 1, low: 1, high: 1, enable: on }] }`),
    );
    expect(system.segments).toStrictEqual([{ name: 'g' }]);
    expect(deployment).toStrictEqual({
      tickMs: 2.5,
      interrupts: { rst65: 'RX' },
      tasks: [{ name: 'a', entry: 'GO', params: [255, 'FFH'] }],
      segments: [{ name: 'g', size: 16 }],
      exchanges: [{ name: 'x', enable: 'on' }],
    });
  });

  it('has the labels of its programs turned into indexes', () => {
    const program = [
      { op: 'MB$RCNW', mailbox: 'M', on: { unavailable: 'REST' } },
      { op: 'mbsend', mailbox: 'm', inside: 'line', goto: 'rest' },
      { op: 'TS$DLAY', ticks: 1, label: 'rest' },
    ];
    const { design } = parseSystem({ tasks: [{ name: 'a', program }, { name: 'b' }], mailboxes: [{ name: 'm' }] });
    expect(design.programs).toMatchObject([
      [
        { action: { op: 'MB$RCNW', mailbox: 'm' }, on: { unavailable: 2 }, next: 1 },
        { action: { op: 'MB$SEND', mailbox: 'm' }, on: {}, next: 2, inside: ['line'] },
        { action: { op: 'TS$DLAY', ticks: 1 }, on: {}, next: 0 },
      ],
      null,
    ]);
  });

  it('may share values through aliases and merge keys', () => {
    const text =
      'priorities: 3\ntasks:\n- &like { name: a, priority: &low 2 }\n- { <<: *like, name: b, maxPriority: *low }';
    expect(readSystem(saved(text)).system.tasks[1]).toEqual({ name: 'b', priority: 2, maxPriority: 2 });
  });

  it.each([
    ['taks: []', /^2: the top level has the unknown key 'taks' \/ Did you mean 'tasks'/],
    ['__proto__: { clock: 1 }', /^2: .*unknown key '__proto__'/],
    ['clock: 65536', /^2: clock cannot be '65536' \/ .* from 0 to 65535/],
    ['clock: 1.5', /^2: clock cannot be '1.5'/],
    ['timeChains: 3', /^2: .* 1, 2, 4, 8, 16, 32, 64/],
    ['table: []', /^2: table cannot be a list of length 0 \/ .* 1 to 4096/],
    ['table:\n- 0\n- 1', /^4: table\[1\] is 1, which is not a class \/ .* raise priorities to 2/],
    ['semaphores:\n- name: A', /^3: the name 'A' is taken by the task 'a'/],
    ['semaphores: [{ name: "\\e[2J" }]', /^2: semaphores\[0\].name cannot be '\\u\{1b\}\[2J'/],
    ['exchanges: [{ name: x, low: 1, high: 1 }]', /^2: exchanges\[0\].size is missing/],
    ['exchanges: [{ name: x, size: 4, low: 3, high: 2 }]', /^2: .* low 3 above high 2/],
    ['exchanges: [{ name: x, size: 4, low: 3, high: 5 }]', /^2: .* high 5 above size 4/],
    ['exchanges: [{ name: x, size: 1, low: 1, high: 1, filled: 2 }]', /^2: .* filled 2 above size 1/],
    ['mailboxes: [{ name: m, segments: [g] }]', /^2: .* unknown segment 'g' \/ Declare it/],
    ['segments: [{ name: g }]\nmailboxes: [{ name: m, segments: [g, G] }]', /^3: .* already in the mailbox 'm'/],
    ['formatVersion: 2\nfuture: 1', /^2: this is format version 2.* \/ Upgrade/],
    ['clock: 1\nclock: 2', /^3: the key 'clock' is given twice/],
    ['table: [0\nclock: 1', /^3: is neither JSON nor YAML/],
    ['// a remark\nclock: 1', /Comments start with #/],
    ['clock:\u00a01\ntable: [0]', /non-breaking/],
    ['clock: *soon', /^2: the alias 'soon' has no anchor/],
    ['table: &loop [*loop]', /^2: the alias 'loop' has no anchor/],
    ['---\nclock: 1', /^3: a second YAML document/],
  ])('refuses %j', (text, message) => {
    expect(refusal(readSystem, saved(`tasks: [{ name: a }]\n${text}`))).toMatch(message);
  });

  it.each([
    [{ priority: 2 }, /priority of 'a' is 2, which is not a class/],
    [{ priority: 0, maxPriority: 1 }, /higher than its maxPriority/],
    [{ program: [{ op: 'tick' }] }, /only the calls that a task makes/],
    [{ program: [{ op: 'TS$TOKEN', label: 'top', goto: 'tip' }] }, /unknown label 'tip'\nDid you mean 'top'/],
    [{ program: [{ op: 'TS$TOKEN', label: 'top', on: { timout: 'top' } }] }, /Did you mean 'timeout'/],
    [{ program: Array(2).fill({ op: 'TS$TOKEN', label: 'top' }) }, /'top' is used twice/],
  ])('refuses a task with %j', (task, message) => {
    expect(() => parseSystem({ priorities: 2, tasks: [{ name: 'a', ...task }] })).toThrow(message);
  });
});

describe('a scenario', () => {
  it.each([
    ['a byte-order mark', `\ufeff${SCENARIO}`],
    ['UTF-16', Buffer.from(`\ufeff${SCENARIO}`, 'utf16le')],
    ['CRLF and ^Z', `${SCENARIO.replaceAll('\n', '\r\n')}\x1a\x1ajunk`],
    ['other case and no $', SCENARIO.replace('SF$SEND, semaphore: pool', 'sfSend, semaphore: POOL')],
    ['0x1F', SCENARIO.replace('31', '0x1F')],
    ['1FH', SCENARIO.replace('31', '1fH')],
    ['$schema and formatVersion', `$schema: ./scenario.schema.json\nformatVersion: 1\n${SCENARIO}`],
    ['document markers', `---\n${SCENARIO}...\n`],
    [
      'a trailing comma in JSON',
      `${formatScenario(parseScenario({ system: { tasks: [{ name: 'a' }], semaphores: [{ name: 'pool' }] }, steps: [SEND] })).replace(/\n}\n$/, ',}')}`,
    ],
  ])('reads the same with %s', (_, content) => {
    expect(readScenario(saved(content)).steps).toStrictEqual([SEND]);
  });

  it.each(['on', 'null', '~', '1e3', '007', '0x1F', 'true', '__proto__', 'constructor', 'Győző'])(
    'may name a task %s',
    (name) => {
      const text = `system: { tasks: [{ name: ${name} }] }\nsteps: [{ op: TS$SUSP, task: ${name} }]\ntrace: [{ running: null }]`;
      const { system, steps, trace } = readScenario(saved(text));
      expect([system.tasks[0].name, steps, trace]).toEqual([
        name,
        [{ op: 'TS$SUSP', task: name }],
        [{ running: null, returns: [] }],
      ]);
    },
  );

  it('has the names in its trace as declared', () => {
    const returns = '[{ task: boss, status: OK, value: BOSS }, { task: boss, status: ok, value: 0 }]';
    expect(
      readScenario(saved(`${SCENARIO}trace: [{ running: BOSS, returns: ${returns}, line: on }]`)).trace,
    ).toStrictEqual([
      {
        running: 'Boss',
        returns: [
          { task: 'Boss', status: 'ok', value: 'Boss' },
          { task: 'Boss', status: 'ok', value: 0 },
        ],
        line: 'on',
      },
    ]);
  });

  it.each([
    ['  - { op: SF$SNED }', /^4: steps\[1\].op cannot be 'SF\$SNED' \/ Did you mean 'SF\$SEND'/],
    ['  - tick', /^4: steps\[1\] cannot be 'tick' \/ Write an object with an op/],
    ['  - { op: tick, times: 0 }', /^4: .* from 1 to 65535/],
    ['  - { op: tick, ticks: 2 }', /^4: .* unknown key 'ticks' \/ Did you mean 'times'/],
    ['  - { op: TS$DLAY, tick: 2 }', /^4: .* unknown key 'tick' \/ Did you mean 'ticks'/],
    ['  - { op: TS$DLAY }', /^4: steps\[1\].ticks is missing/],
    ['  - op: TS$SPRI\n    task: boss\n    priority: 256', /^6: .* from 0 to 255/],
    ['  - { op: TS$SUSP, task: bos }', /^4: .* unknown task 'bos' \/ Did you mean 'Boss'/],
    ['  - { op: TS$SUSP, task: pool }', /^4: .* the semaphore 'pool', which is no task/],
    ['trace: []', /^4: the trace has length 0, but the steps have length 1/],
    ['trace: [{ running: boss, sign: fine }]', /^4: trace\[0\].sign cannot be 'fine' \/ Use one of: ok/],
  ])('refuses %j', (text, message) => {
    expect(refusal(readScenario, saved(SCENARIO + text))).toMatch(message);
  });

  it.each([
    ['{"system": {"tasks": [{"name": "a:\\""}]},\n"steps": [\n{"op": "tick"},\n{"op": "tock"}]}', /^4: .*'tock'/],
    ['{"system": {"tasks": [{"name": "a"}]},\n"steps": [],\n"steps": []}', /^3: the key 'steps' is given twice/],
    ['{"tasks": [{"name": "a"}]}', /this is a system, not a scenario/],
    ['[]', /the top level cannot be a list/],
    [' \n# nothing\n', /is empty/],
  ])('refuses the file %j', (text, message) => {
    expect(refusal(readScenario, saved(text))).toMatch(message);
  });

  it('is written a step to a line, and reads back equal', () => {
    for (const name of readdirSync('examples/conformance')) {
      const scenario = readScenario(join('examples/conformance', name));
      const text = formatScenario(scenario);
      expect(text.match(/^ {4}\{"op":.*\},?$/gm)).toHaveLength(scenario.steps.length);
      expect(readScenario(saved(text))).toStrictEqual(scenario);
    }
  });

  it('is read or refused clearly however it is damaged', () => {
    const file = saved('');
    const edit = fc.tuple(
      fc.nat(SCENARIO.length),
      fc.nat(3),
      fc.constantFrom(...'[]{}:,-?&*!|>"\'#%\n\t\0 ', '<<: ', '---'),
    );
    const damaged = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      writeFileSync(
        file,
        edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), SCENARIO),
      );
      expect(refusal(readScenario, file)).toMatch(/^accepted$|^\d+: |is empty/);
    });
    fc.assert(damaged, { seed: 1, numRuns: 200 });
  });
});

describe('past a limit, the refusal names it', () => {
  it('for what is no file', () => {
    expect(refusal(readScenario, scratchFolder())).toMatch(/is a directory/);
    expect(refusal(readScenario, join(scratchFolder(), 'absent'))).toMatch(/no such file/);
  });

  it('for size', () => {
    const file = saved('');
    truncateSync(file, MAX_FILE_BYTES + 1);
    expect(refusal(readScenario, file)).toMatch(/limit of 64 MB/);
  });

  it('for nesting', () => {
    expect(refusal(readScenario, saved('['.repeat(100_000) + ']'.repeat(100_000)))).toMatch(
      /deeper than the limit of 32/,
    );
  });

  it('for aliases', () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `k${level + 1}: &k${level + 1} [${`*k${level}, `.repeat(9)}]`,
    );
    expect(refusal(readScenario, saved(`k0: &k0 x\n${levels.join('\n')}`))).toMatch(/aliases stand for more than/);
  });

  it('for steps', () => {
    const steps = Array(MAX_STEPS + 1).fill({ op: 'tick' });
    expect(() => parseScenario({ system: { tasks: [{ name: 'a' }] }, steps })).toThrow(/0 to 1000000 items/);
  });
});
